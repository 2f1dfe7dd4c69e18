// Gives each figure buttons that save it. The report reads the same without this script.
"use strict";

/** @param {SVGSVGElement} svg @returns {string} A data URL of the figure with the page's font in it. */
function standalone(svg) {
  const copy = /** @type {SVGSVGElement} */ (svg.cloneNode(true));
  const style = document.createElementNS(svg.namespaceURI, "style");
  style.textContent = [...document.styleSheets[0].cssRules].filter((rule) => rule instanceof CSSFontFaceRule).map((rule) => rule.cssText).join("");
  copy.prepend(style);
  return "data:image/svg+xml;charset=utf-8," + encodeURIComponent(new XMLSerializer().serializeToString(copy));
}

/** @param {SVGSVGElement} svg @returns {Promise<string>} A data URL of the figure as a PNG of three times its size. */
async function rasterised(svg) {
  const image = Object.assign(new Image(), { src: standalone(svg) });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: 3 * image.width, height: 3 * image.height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/png");
}

for (const figure of document.querySelectorAll("figure")) {
  const svg = /** @type {SVGSVGElement} */ (figure.querySelector("svg"));
  const buttons = Object.assign(document.createElement("div"), { className: "save" });
  for (const [extension, convert] of Object.entries({ png: rasterised, svg: standalone })) {
    const save = async () =>
      Object.assign(document.createElement("a"), { href: await convert(svg), download: `${figure.dataset.name}.${extension}` }).click();
    buttons.append(Object.assign(document.createElement("button"), { textContent: extension.toUpperCase(), onclick: save }));
  }
  figure.append(buttons);
}
