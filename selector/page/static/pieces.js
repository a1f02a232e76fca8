// Looking in: the pieces that are selected, the sheet of one, and a rule for them all.
import { units, withUnit } from "./controls.js";
import { all, byId, nameFlags, notify, on, page } from "./dom.js";
import { lane } from "./schedule.js";
import { setZones } from "./state.js";

const [sheet, marks, oneMark] = [byId("sheet"), byId("sheet-marks"), byId("one-mark")];
let sheets = null;
let opened = null; // the box of the drawing whose sheet is open

const numbersOf = (box) => box.dataset.pieces.split(",").map(Number);

function selected() {
  if (!oneMark.hidden && oneMark.control.checked) return [numbersOf(opened)[marks.value]];
  return all("#schedule .chosen").flatMap(numbersOf);
}

function showSelection() {
  oneMark.hidden = sheet.hidden || marks.length < 2;
  const count = selected().length;
  byId("selection").hidden = !count;
  byId("selected").textContent = `${count} ${count === 1 ? "piece" : "pieces"} selected`;
  document.querySelector("[data-rule=max_depth] [name=value]").placeholder = page.controls.max_depth.unit[units()];
}

function showSheet() {
  byId("sheet-body").replaceChildren(sheets.sheet(Number(marks.value)));
  all(".why", sheet).forEach(nameFlags);
}

async function openSheet(box) {
  opened = box;
  const found = await (await lane.ask("sheets", { pieces: numbersOf(box) })).json();
  if (opened !== box) return;
  sheets = new CalculationSheets(found.sheets);
  marks.replaceChildren(...numbersOf(box).map((_, i) => sheets.option(i)));
  marks.parentElement.hidden = marks.length === 1;
  byId("shapes").replaceChildren(...found.shapes.map((value) => make("option", { value })));
  byId("sheet-title").replaceChildren(...all("#facts .title-block").map((block) => block.cloneNode(true)));
  byId("sheet-si").hidden = units() !== "si";
  showSheet();
  sheet.hidden = false;
  sheet.scrollTop = 0;
  sheet.focus({ preventScroll: true });
  showSelection();
}

function closeSheet() {
  if (sheet.contains(document.activeElement)) opened?.focus({ preventScroll: true });
  [sheet.hidden, opened] = [true, null];
  showSelection();
}

function deselect() {
  const back = byId("selection").contains(document.activeElement);
  for (const box of all("#schedule .chosen")) box.classList.remove("chosen");
  oneMark.control.checked = false;
  closeSheet();
  if (back) byId("schedule").focus({ preventScroll: true });
}

async function pick(box, { shiftKey, ctrlKey, metaKey }) {
  const several = shiftKey || ctrlKey || metaKey;
  if (several) closeSheet();
  else for (const other of all("#schedule .chosen")) other.classList.remove("chosen");
  box.classList.toggle("chosen");
  oneMark.control.checked = false;
  showSelection();
  if (!several) await openSheet(box);
}

on("click", "[data-pieces]", pick);
on("keydown", "[data-pieces]", async (box, event) => {
  if (!["Enter", " "].includes(event.key)) return;
  event.preventDefault();
  await pick(box, event);
});
on("keydown", "html", (_, { key }) => key === "Escape" && (sheet.hidden ? deselect() : closeSheet()));
on("change", "#sheet-marks", showSheet);
on("change", "#one-mark", showSelection);
on("click", "#sheet-close", closeSheet);
on("click", "#deselect", deselect);
on("submit", "#selection form", async ({ dataset: { rule }, elements }) => {
  const [value, name] = ["value", "name"].map((field) => elements.namedItem(field)?.value.trim());
  const asked = await lane.ask("zone", { pieces: selected(), rule, value: withUnit(rule, value), name });
  notify("");
  setZones((await asked.json()).zones);
  deselect();
});
// A selection belongs to the drawing that it was made on.
for (const event of ["schedule", "view"]) document.addEventListener(event, deselect);
// The sheet ends above the bar at the foot, whatever that holds.
new ResizeObserver(([{ target }]) => document.body.style.setProperty("--dock", `${target.offsetHeight}px`)).observe(byId("dock"));
