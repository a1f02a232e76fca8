// Shows the calculation sheets that calculations.py stored in the page. It computes nothing, and sets only text.
"use strict";
const byId = (id) => document.getElementById(id);
const calcSheets = JSON.parse(byId("calc_sheets").textContent);
const texts = (numbers) => numbers.map((number) => calcSheets.texts[number]);
const sheet = byId("sheet");
const marks = byId("sheet-marks");
let chosen = null;

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

function lineRow(number) {
  const [symbol, formula, worked, value, equation] = texts(calcSheets.lines[number]);
  const working = worked ? [formula, worked].map((text) => make("div", {}, `= ${text}`)) : [make("i", {}, formula)];
  return make("tr", {}, ...[[symbol], working, [value], [equation]].map((cell) => make("td", {}, ...cell)));
}

function blockRows(number) {
  const [heading, ...lines] = calcSheets.blocks[number];
  return make("tbody", {}, make("tr", {}, make("th", { colSpan: 4 }, calcSheets.texts[heading])), ...lines.map(lineRow));
}

function segmentSheet([summary, blocks], governs) {
  const [name, ratio, required, available, combination, limitState, faults, notes] = texts(summary);
  const verdict = [
    ["Governing combination", combination],
    ["Limit state", limitState],
    ["Required axial strength", required],
    ["Available axial strength", available],
  ].map(([label, text]) => make("tr", {}, make("th", {}, label), make("td", {}, text)));
  return make("details", { open: governs },
    make("summary", {}, `${name}: ratio ${ratio}, ${faults ? "FAILS" : "passes"}${governs ? " (governs)" : ""}`),
    faults && make("p", { className: "alarm" }, faults),
    notes && make("p", { className: "warning" }, notes),
    make("table", { className: "verdict" }, ...verdict),
    make("table", { className: "steps" }, ...blocks.map(blockRows)));
}

function showPiece(number) {
  const [summary, worst, segments] = calcSheets.pieces[number];
  const [mark, levels, shape, ratio, about, obstacle] = texts(summary);
  byId("sheet-body").replaceChildren(make("div", {},
    make("h2", {}, `${mark}${levels === "-" ? "" : `, ${levels}`}: ${shape}, ratio `, make("span", { id: "sheet-ratio" }, ratio)),
    make("p", { className: "lead" }, about),
    obstacle && make("section", { className: "why" }, make("h3", {}, "Why not lighter?"), make("p", {}, obstacle)),
    ...segments.map((segment, i) => segmentSheet(segment, i === worst))));
}

function openSheet(piece) {
  const first = Number(piece.closest("svg").dataset.first);
  const numbers = piece.dataset.pieces.split(",").map((number) => first + Number(number));
  marks.replaceChildren(...numbers.map((number) => {
    const [mark, , , ratio] = texts(calcSheets.pieces[number][0]);
    return make("option", { value: number }, `${mark} (${ratio})`);
  }));
  marks.parentElement.hidden = numbers.length === 1;
  showPiece(numbers[0]);
  chosen?.classList.remove("chosen");
  (chosen = piece).classList.add("chosen");
  sheet.hidden = false;
  sheet.scrollTop = 0;
  sheet.focus({ preventScroll: true });
}

function closeSheet() {
  sheet.hidden = true;
  chosen?.classList.remove("chosen");
  chosen?.focus({ preventScroll: true });
}

function unfold(hash) {
  const part = byId(hash.slice(1));
  if (part) part.open = true;
}

document.addEventListener("click", ({ target }) => {
  const piece = target.closest("[data-pieces]");
  if (piece) openSheet(piece);
  const link = target.closest("a[href^='#']");
  if (link) unfold(link.getAttribute("href"));
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && !sheet.hidden) closeSheet();
  if (["Enter", " "].includes(event.key) && event.target.matches("[data-pieces]")) {
    event.preventDefault();
    openSheet(event.target);
  }
});
marks.addEventListener("change", () => showPiece(Number(marks.value)));
byId("sheet-close").addEventListener("click", closeSheet);
byId("sheet-print").addEventListener("click", () => window.print());
if (location.hash) unfold(location.hash);
