// The studies. One is solved while it is in view, and again when a rule other than its own changes.
import { setRule } from "./controls.js";
import { all, byId, draw, on } from "./dom.js";
import { Lane } from "./server.js";
import { onChange, save, state } from "./state.js";

const values = byId("study-values");
const invitation = byId("study").innerHTML;
let points = [];
let asked = "";

export const lane = new Lane("study", (news) => {
  if (!news.done) return;
  points = news.points ?? [];
  draw("study", news.study ?? news.refusal ?? '<p class="alarm"></p>');
  if (news.failure) byId("study").firstChild.textContent = news.failure;
  markApplied();
});

function markApplied() {
  const applied = points.findIndex((point) => Object.entries(point).every(([rule, text]) => state.project.settings[rule] === text));
  for (const link of all("#study table a, #study .actions a")) link.ariaCurrent = link.hash === `#part-${applied + 1}` ? "true" : null;
}

function refresh({ dragging = false, again = false } = {}) {
  const { study } = state;
  for (const button of all("[data-study]")) button.ariaPressed = button.dataset.study === study?.vary;
  values.hidden = !study?.values;
  values.control.value = study?.values ?? "";
  markApplied();
  const { [study?.vary]: _varied, ...settings } = state.project.settings;
  const project = { ...state.project, settings };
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
on("click", "#study a[href^='#part-']", (link, event) => {
  event.preventDefault();
  for (const [rule, text] of Object.entries(points[link.getAttribute("href").split("-")[1] - 1])) setRule(rule, text);
});
