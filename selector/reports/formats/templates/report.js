// Opens a piece's calculation sheet, which sheet.js draws, and a study's folded schedules.
const byId = (id) => document.getElementById(id);
const calcSheets = new CalculationSheets(JSON.parse(byId("calc_sheets").textContent));
const sheet = byId("sheet");
const marks = byId("sheet-marks");
let chosen = null;

function showPiece(number) {
  byId("sheet-body").replaceChildren(calcSheets.sheet(number));
}

function openSheet(piece) {
  const first = Number(piece.closest("svg").dataset.first);
  const numbers = piece.dataset.pieces.split(",").map((number) => first + Number(number));
  marks.replaceChildren(...numbers.map((number) => calcSheets.option(number)));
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
