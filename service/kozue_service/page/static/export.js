// Taking a tree away: its brackets to the clipboard, or its figure to a file.

import { html, svg } from "./dom.js";
import { drawFigure } from "./figure.js";

const PRINT_FONTS = "'Noto Serif CJK JP','Noto Serif JP','Hiragino Mincho ProN','Yu Mincho',serif";
const NOT_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

export async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  // A page served over plain HTTP, other than from localhost, has only the older way.
  const focused = document.activeElement;
  const field = html("textarea", { class: "unseen", readonly: "" }, text);
  focused.closest("body, article").append(field);
  field.select();
  const copied = document.execCommand("copy");
  field.remove();
  focused.focus();
  if (!copied) throw new Error("the browser refused");
}

export function download(tree, title, name) {
  const { element } = drawFigure(tree, PRINT_FONTS);
  element.prepend(
    svg("title", {}, title),
    svg("rect", { width: "100%", height: "100%", fill: "#fff" }),
  );
  const xml = new XMLSerializer().serializeToString(element).replace(NOT_XML, "\ufffd");
  const href = URL.createObjectURL(new Blob([xml], { type: "image/svg+xml" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
