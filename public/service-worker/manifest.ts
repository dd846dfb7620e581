/** What build/site/stamp.go puts in front of the script. Paths are from the site's root. */
declare const MANIFEST: {
  /** The name of the folder that holds every script, style, binary and example. */
  release: string;
  pages: string[];
  /** The integrity hash of every other file. */
  files: Record<string, string>;
  /** Those of `files` that are not fetched ahead. */
  onFirstUse: string[];
};

export const { release, pages, files, onFirstUse } = MANIFEST;

/** Finds the name of any release, in a path or in a page's text. */
export function releaseNamedIn(text: string): string | undefined {
  return /\b(release-[0-9a-f]{12})\//.exec(text)?.[1];
}
