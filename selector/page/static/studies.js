// The studies. One is solved while it is in view, and again when a rule other than its own changes.
import { all, byId, draw, drawFailure, on } from "./dom.js";
import { Lane } from "./server.js";
import { onChange, save, setRules, state, withRules } from "./state.js";

const values = byId("study-values");
const invitation = byId("study").innerHTML;
const POINTS = "#study a[href^='#part-']";
const REACH = 24; // pixels from a point of the graph, which is small to click
const numberOf = (link) => link.getAttribute("href").split("-")[1] - 1;
let points = [];
let asked = "";

export const lane = new Lane("study", (news) => {
  if (!news.done) return;
  points = news.points ?? [];
  if (news.failure) drawFailure("study", news.failure);
  else draw("study", news.study ?? news.refusal);
  markApplied();
});

function markApplied() {
  const applied = points.findIndex((point) => JSON.stringify(withRules(point)) === JSON.stringify(state.project));
  for (const link of all(POINTS)) link.ariaCurrent = numberOf(link) === applied ? "true" : null;
}

function refresh({ dragging = false, again = false } = {}) {
  const { study } = state;
  for (const button of all("[data-study]")) button.ariaPressed = button.dataset.study === study?.vary;
  values.hidden = !study?.values;
  values.control.value = study?.values ?? "";
  markApplied();
  const project = withRules(study ? { [study.vary]: null } : {});
  const wanted = JSON.stringify([project, study]);
  if (wanted === asked && !again) return;
  lane.cancel();
  draw("study", study ? "" : invitation);
  asked = study && state.view === "studies" && !dragging ? wanted : "";
  if (asked) lane.solve(project, study, { resume: !again });
}

function choose(study) {
  state.study = study;
  save();
  refresh({ again: true });
}

onChange(refresh);
document.addEventListener("view", () => refresh());
on("change", "[type=range]", () => refresh());
on("click", "[data-study]", ({ dataset }) => choose({ vary: dataset.study, values: dataset.values ?? "" }));
on("change", "#study-values", () => choose({ ...state.study, values: values.control.value.trim() || state.study.values }));
on("click", ".zone .reset", (button) => state.study?.vary.startsWith(`${button.closest(".zone").dataset.zone}.`) && choose(null));
on("click", POINTS, (link, event) => {
  event.preventDefault();
  setRules(points[numberOf(link)]);
});
on("click", "#study figure", (_, { target, clientX, clientY }) => {
  const distance = (link) => {
    const { x, y, width, height } = link.getBoundingClientRect();
    return Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
  };
  const [nearest] = all(POINTS).filter((link) => distance(link) < REACH).sort((a, b) => distance(a) - distance(b));
  if (nearest && !target.closest("a")) setRules(points[numberOf(nearest)]);
});
