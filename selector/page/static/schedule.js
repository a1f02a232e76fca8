// The schedule follows each change, beside a baseline that the user pins.
import { showControls } from "./controls.js";
import { byId, draw, drawFailure, notify, on } from "./dom.js";
import { Lane } from "./server.js";
import { onChange, save, setProject, setRules, state } from "./state.js";

const DRAG_MS = 400; // during a drag, a solve gets this long to answer before the next cancels it
const RAIL_AND_MARGINS = 345; // pixels, of page.css
let weight = null;
let began = 0;
let waiting = null;

export const lane = new Lane("schedule", (news) => {
  for (const id of ["input", "zones"]) if (id in news) draw(id, news[id]);
  if (news.rules && !waiting) showControls(news.rules);
  if (!news.done) return;
  // Without an answer, the last schedule would pass for that of the new rules.
  for (const id of ["headline", "facts", "schedule", "files", "refusal"]) draw(id, news[id] ?? "");
  if (news.failure) for (const id of ["refusal", "input"]) drawFailure(id, news.failure);
  notify("");
  weight = news.weight_lb ?? null;
  showBaseline();
  document.dispatchEvent(new Event("schedule"));
  if (waiting) queueMicrotask(() => solve());
});

export function solve(how) {
  clearTimeout(waiting);
  [waiting, began] = [null, performance.now()];
  const more = { width: document.documentElement.clientWidth - RAIL_AND_MARGINS, baseline_lb: state.baseline?.weight };
  if (state.project.file) lane.solve(state.project, more, how);
}

function showBaseline() {
  byId("baseline").hidden = !byId("facts").hasChildNodes();
  byId("pin").disabled = weight === null;
  byId("return").hidden = byId("unpin").hidden = !state.baseline;
}

function pin(baseline) {
  lane.mustBeIdle();
  state.baseline = baseline;
  save();
  solve({ resume: true });
}

onChange(({ dragging }) => {
  const patience = began + DRAG_MS - performance.now();
  if (dragging && lane.busy && patience > 0) waiting ??= setTimeout(solve, patience);
  else solve();
});
on("click", "#pin", () => pin({ weight, project: state.project }));
on("click", "#unpin", () => pin(null));
on("click", "#return", () => setProject(state.baseline.project));
on("click", "[data-again]", () => solve());
on("click", "[data-cure]", ({ dataset }) => setRules(JSON.parse(dataset.cure)));
showBaseline();
