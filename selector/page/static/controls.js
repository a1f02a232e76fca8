// The controls of the rules and the zones: each shows what is in force, and passes on what is typed.
import { all, byId, on, page } from "./dom.js";
import { upload } from "./server.js";
import { onChange, setProject, setRules, setZones, state } from "./state.js";
import { showView } from "./views.js";

let inForce = page.defaults; // as of the last answer, since a file may bring rules of its own
let ofFile = state.project.file?.name;

export const units = () => (String(state.project.settings.units ?? inForce.texts.units).toLowerCase() === "si" ? "si" : "us");

// A bare number gets its unit, so that it keeps its meaning if the units change.
export function withUnit(name, text) {
  const unit = page.controls[name]?.unit[units()];
  return unit && /^[\d.]+$/.test(text) ? `${text} ${unit}` : text;
}

// Messages quote their examples, as a shell needs them.
const entered = (name, input) => withUnit(name, input.value.trim().replace(/^"(.*)"$/, "$1")) || null;

function inWords(value) {
  if (typeof value === "boolean") return value ? "on" : "off";
  if (typeof value !== "object") return String(value);
  return (Array.isArray(value) ? value.map(inWords) : Object.entries(value).map(([k, v]) => `${k}=${inWords(v)}`)).join(", ");
}

let typing = null; // a field whose text is not yet entered, which no answer may overwrite

// `rules` comes with an answer. Until then, the user's own settings are all that is known.
export function showControls(rules) {
  inForce = rules ?? inForce;
  for (const field of all(".field")) {
    const name = field.dataset.option;
    const [own, attached, input] = [state.project.settings[name], state.project.attached[name], byId(`set-${name}`)];
    const text = inForce.texts[name] ?? "";
    field.classList.toggle("set", (own ?? attached) !== undefined);
    if (input.type === "file") {
      field.querySelector(".attached").textContent = attached?.name ?? "";
    } else if (input.type === "select-one") {
      input.value = own === undefined || (rules && text) ? text : inWords(own);
      if (input.selectedIndex < 0) input.selectedIndex = 0;
    } else if (input !== typing) {
      Object.assign(input, { value: own === undefined ? "" : inWords(own), placeholder: text });
    }
    const slider = field.querySelector("[type=range]");
    if (slider && rules) showSlider(slider, name);
  }
}

// One step past the end of a limit's range is no limit.
function showSlider(slider, name) {
  const [min, most, step] = page.controls[name].slider[units()];
  const max = page.controls[name].liftable ? most + step : most;
  Object.assign(slider, { min, max, step, ariaValueText: inForce.texts[name] });
  if (!slider.matches(":active")) slider.value = inForce.places[name] ?? max;
}

export async function attach(name, input) {
  const [chosen] = input.files;
  if (!chosen) return;
  const { file } = await upload(chosen).finally(() => (input.value = ""));
  if (!file) throw new Error(`${chosen.name} holds settings. Drop it anywhere else on the page.`);
  setProject({ ...state.project, attached: { ...state.project.attached, [name]: file } });
}

function slide(name, slider, dragging) {
  const [, most, step] = page.controls[name].slider[units()];
  setRules({ [name]: slider.valueAsNumber > most + step / 2 ? "none" : withUnit(name, slider.value) }, { dragging });
}

on("input", ".field", ({ dataset }, { target }) => {
  if (target.type === "range") slide(dataset.option, target, true);
  if (target.type === "text") typing = target;
});
on("focusout", ".field", () => (typing = null));
on("change", ".field", async ({ dataset: { option } }, { target }) => {
  typing = null;
  if (target.type === "file") await attach(option, target);
  else if (target.type === "range") slide(option, target, false);
  else setRules({ [option]: entered(option, target) });
});
on("click", ".field .reset", (button) => {
  const name = button.closest(".field").dataset.option;
  const { [name]: _file, ...attached } = state.project.attached;
  const { [name]: _value, ...settings } = state.project.settings;
  setProject({ ...state.project, settings, attached });
  byId(`set-${name}`).focus();
});
on("click", "[data-control]", ({ dataset }) => {
  const input = byId(`set-${dataset.control}`);
  const views = input.closest("[data-in]").dataset.in.split(" ");
  if (!views.includes(state.view)) showView(views[0]);
  input.closest("details")?.setAttribute("open", "");
  input.focus();
});

on("change", ".zone", ({ dataset }, { target }) => {
  setRules({ [`${dataset.zone}.${target.name}`]: entered(target.name, target) });
});
on("click", ".zone .reset", (button) => setZones({ [button.closest(".zone").dataset.zone]: "none" }));
onChange(() => {
  if (ofFile !== state.project.file?.name) showControls(page.defaults);
  ofFile = state.project.file?.name;
  showControls();
});
