// Draws the calculation sheets that calculations.py stored. It computes nothing, and sets only text.
"use strict";

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter(Boolean));
  return element;
}

class CalculationSheets {
  constructor(stored) {
    this.stored = stored;
  }

  // An entry in the list of the marks that share one box of the drawing.
  option(number) {
    const [mark, , , ratio] = this.#texts(this.stored.pieces[number][0]);
    return make("option", { value: number }, `${mark} (${ratio})`);
  }

  sheet(number) {
    const [summary, worst, segments] = this.stored.pieces[number];
    const [mark, levels, shape, ratio, about, obstacle] = this.#texts(summary);
    return make("div", {},
      make("h2", {}, `${mark}${levels === "-" ? "" : `, ${levels}`}: ${shape}, ratio `, make("span", { id: "sheet-ratio" }, ratio)),
      make("p", { className: "lead" }, about),
      obstacle && make("section", { className: "why" }, make("h3", {}, "Why not lighter?"), make("p", {}, obstacle)),
      ...segments.map((segment, i) => this.#segment(segment, i === worst)));
  }

  #segment([summary, blocks], governs) {
    const [name, ratio, required, available, combination, limitState, faults, notes] = this.#texts(summary);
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
      make("table", { className: "steps" }, ...blocks.map((number) => this.#block(number))));
  }

  #block(number) {
    const [heading, ...lines] = this.stored.blocks[number];
    const title = make("tr", {}, make("th", { colSpan: 4 }, this.stored.texts[heading]));
    return make("tbody", {}, title, ...lines.map((line) => this.#line(line)));
  }

  #line(number) {
    const [symbol, formula, worked, value, equation] = this.#texts(this.stored.lines[number]);
    const working = worked ? [formula, worked].map((text) => make("div", {}, `= ${text}`)) : [make("i", {}, formula)];
    return make("tr", {}, ...[[symbol], working, [value], [equation]].map((cell) => make("td", {}, ...cell)));
  }

  #texts(numbers) {
    return numbers.map((number) => this.stored.texts[number]);
  }
}
