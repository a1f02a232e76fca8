// The four ways to start: a file, pasted cells, a grid, an example.
import { all, byId, draw, notify, on } from "./dom.js";
import { post, upload } from "./server.js";
import { save, setProject, state } from "./state.js";
import { showView } from "./views.js";

// A file of the same name is a mended copy, and keeps the rules. So does the first, for settings that came before it.
export function open(file, view, settings, attached) {
  const old = state.project;
  const kept = !old.file || old.file.name === file.name;
  if (!kept) {
    Object.assign(state, { baseline: null, study: null });
    ["input", "zones", "headline", "facts", "schedule", "files"].forEach((id) => draw(id, ""));
  }
  setProject({ file, settings: settings ?? (kept ? old.settings : {}), attached: { ...(kept && old.attached), ...attached } });
  showView(view);
}

async function take(files) {
  const taken = await Promise.all([...files].map(upload));
  const [buildings, settings] = [taken.filter((each) => each.file && !each.option), taken.find((each) => each.settings)?.settings];
  const attached = Object.fromEntries(taken.filter((each) => each.option).map((each) => [each.option, each.file]));
  if (buildings.length > 1) throw new Error("Give one schedule at a time, with its settings file if you like.");
  if (buildings.length) return open(buildings[0].file, "input", settings, attached);
  setProject({ ...state.project, settings: settings ?? state.project.settings, attached: { ...state.project.attached, ...attached } });
  if (state.project.file) showView(settings ? "schedule" : "input");
  else notify("That is kept. Now give the schedule, or the member forces, that it belongs to.");
}

const takeCells = (text) => take([new File([text], "pasted.tsv")]);

on("change", "#choose", async (input) => {
  const files = [...input.files];
  input.value = ""; // so that the same file, once mended, can be chosen again
  if (files.length) await take(files);
});
on("submit", "#paste", () => takeCells(byId("cells").value));
on("paste", "body", async (_, { target, clipboardData }) => {
  const text = clipboardData.getData("text/plain");
  if (target.matches("input, textarea") || !["start", "input"].includes(state.view) || !text.includes("\n")) return;
  byId("cells").value = text;
  await takeCells(text);
});
on("click", "[data-example]", async ({ dataset }) => open((await post("example", { name: dataset.example })).file, "schedule"));
on("submit", "#grid", async (form) => open((await post("grid", Object.fromEntries(new FormData(form)))).file, "schedule"));

on("dragover", "html", (_, event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
on("dragleave", "html", () => document.body.classList.remove("dropping"));
on("drop", "html", async (_, event) => {
  document.body.classList.remove("dropping");
  if (!event.dataTransfer.files.length || event.target.matches("input[type=file]")) return;
  event.preventDefault();
  await take(event.dataTransfer.files);
});

const typed = all("#cells, #grid [name]");

function showUnits() {
  const units = byId("grid").elements.units.value;
  for (const label of all("#grid span[data-us]")) label.textContent = label.dataset[units];
  for (const input of all("#grid input")) {
    if ([input.dataset.us, input.dataset.si].includes(input.value)) input.value = input.dataset[units];
  }
}

on("input", "#paste, #grid", (_, { target }) => {
  if (target.name === "units") showUnits();
  state.forms = Object.fromEntries(typed.map((field) => [field.name || field.id, field.value]));
  save();
});
for (const field of typed) field.value = state.forms[field.name || field.id] ?? field.value;
for (const label of all("#grid span[data-us]")) label.textContent = label.dataset[byId("grid").elements.units.value];
