// Which step is on the screen, and the bar above it.
import { all, byId, notify, on } from "./dom.js";
import { onChange, save, state, undo } from "./state.js";

export function showView(view) {
  const moved = view !== state.view;
  state.view = document.body.dataset.showing = state.project.file ? view : "start";
  save();
  for (const part of all("[data-in]")) part.hidden = !part.dataset.in.split(" ").includes(state.view);
  for (const step of all("header [data-view]")) {
    step.ariaCurrent = step.dataset.view === state.view ? "step" : null;
    step.disabled = !state.project.file && step.dataset.view !== "start";
  }
  // The button that led here may now be hidden.
  if (moved && !document.activeElement.closest("header")) document.querySelector("header [aria-current]").focus();
  if (moved) scrollTo(0, 0);
  document.dispatchEvent(new Event("view"));
}

export function showProject() {
  const name = state.project.file?.name ?? "";
  byId("file-name").textContent = name;
  document.title = name ? `${name} – column-selector` : "column-selector";
  byId("undo").disabled = !state.history.length;
  document.body.classList.toggle("nothing-to-undo", !state.history.length);
}

onChange(showProject);
onChange(() => notify(""));
on("click", "[data-view]", (step) => showView(step.dataset.view));
on("click", "[data-undo]", undo);
on("click", "#print, #sheet-print", () => print());
on("click", "#notice button", () => notify(""));
