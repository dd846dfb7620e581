package ingest

const PreviewRunes = previewRunes
