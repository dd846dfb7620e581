// Pictures a part of the page. The browser itself paints it, as HTML inside an SVG image.

const SCALE = 2;
const MARGIN = 16;

/** What is only there to be pressed keeps its room, so that the canvases land where they were. */
const CONTROLS_HIDDEN = ".image, .advice, .actions, .lookup, .disclosure:not([open]) { visibility: hidden }";

export async function picture(element: HTMLElement): Promise<Blob> {
  const box = element.getBoundingClientRect();
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(asSvg(element, box))}`;
  const plots = [...element.querySelectorAll("canvas")].map((plot) => ({
    plot,
    at: plot.getBoundingClientRect(),
  }));
  await image.decode();

  const canvas = new OffscreenCanvas(SCALE * (box.width + 2 * MARGIN), SCALE * (box.height + 2 * MARGIN));
  const context = canvas.getContext("2d");
  if (!context) throw new Error("the picture is too large");
  context.fillStyle = getComputedStyle(element.closest(".card") ?? element).backgroundColor;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.scale(SCALE, SCALE);
  context.translate(MARGIN, MARGIN);
  context.drawImage(image, 0, 0);
  for (const { plot, at } of plots) {
    if (at.width > 0) context.drawImage(plot, at.x - box.x, at.y - box.y, at.width, at.height);
  }
  return canvas.convertToBlob();
}

/** The image is as wide as the window, so that the style sheet's media queries agree with the page's. */
function asSvg(element: HTMLElement, box: DOMRect): string {
  const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules].map((rule) => rule.cssText));
  const style = document.createElement("style");
  style.textContent = [...rules, CONTROLS_HIDDEN].join("\n");
  const copy = element.cloneNode(true) as HTMLElement;
  copy.style.cssText = `width: ${box.width}px; margin: 0; border-color: transparent`;
  const body = document.createElement("body");
  body.style.background = "none";
  body.append(style, copy);
  // XML has no place for the control characters that a log's names may hold.
  const markup = new XMLSerializer()
    .serializeToString(body)
    .replace(/[^\P{Cc}\t\n\r]|[\uFFFE\uFFFF]/gu, "\uFFFD");
  const size = `width="${innerWidth}" height="${Math.ceil(box.height)}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}><foreignObject ${size}>${markup}</foreignObject></svg>`;
}
