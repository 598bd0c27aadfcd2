// The flanks laid flat, with the pattern or the pressure on them, and plain gears beside them.

import { bytesOf, element, fill, find, sentence, table } from "./dom.js";

let colors = [];

function flankOf({ title, facts, rows, columns, levels, colors: ownColors }) {
  const canvas = element("canvas", { width: columns, height: rows, role: "img" });
  canvas.setAttribute("aria-label", `${title}: the flank from root to tip, and along the face. ${facts}`);
  const pixels = new Uint8ClampedArray(paintedPixels(bytesOf(levels), ownColors ?? colors));
  canvas.getContext("2d").putImageData(new ImageData(pixels, columns, rows), 0, 0);
  const caption = element("figcaption", {}, element("b", {}, title), element("span", {}, facts));
  const marks = [element("span.tip", {}, "tip"), element("span.root", {}, "root")];
  return element("figure.flank", {}, caption, element("div", {}, canvas, marks));
}

// Wipes the flanks, and leaves their frames so that nothing jumps.
export function clearPattern() {
  for (const part of ["#flanks", "#legend", "#films", "#plain", "#comparison"]) find(part).className = "blank";
  find("#cannot-turn").hidden = true;
}

function show(selector, ...children) {
  fill(find(selector), ...children).className = "";
}

export function showPattern({ flanks, legend, ...scale }) {
  colors = scale.colors;
  const swatch = element("span.swatch");
  swatch.style.background = `linear-gradient(to right, ${colors.join()})`;
  show("#flanks", flanks.map(flankOf));
  show("#legend", flanks.length ? [swatch, legend] : "The analysis has no pattern.");
}

export function showFilms({ films }) {
  show("#films", films.length > 0 && element("h3", {}, "In the oil"), films.map(flankOf));
}

export function showPlain({ flanks }) {
  show("#plain", flanks.length > 0 && element("h3", {}, "On the same shafts"), flanks.map(flankOf));
}

export function showComparison({ sentence: words, plain_turns: plainTurns, basis, headings, rows }) {
  if (!plainTurns) show("#plain"); // its pattern would mean nothing
  if (!words) return show("#comparison");
  const open = Boolean(find("#comparison details")?.open);
  const figures = [element("summary", {}, "The figures of both"), table(["", ...headings], rows)];
  const fold = rows.length > 0 && element("details", { open }, figures, element("p.small", {}, basis));
  show("#comparison", element("p", {}, sentence(words)), fold);
}
