// All that the user has chosen. It lives in this tab's own storage: a reload keeps it, and other tabs never see it.
import { page } from "./dom.js";

const KEY = `selector ${new URL(import.meta.url).pathname.split("/")[1].slice(0, 8)}`;
const MOST_UNDONE = 50;
const listeners = [];

export const state = {
  project: { file: null, settings: {}, attached: {} }, // the settings are as typed
  history: [],
  view: "start",
  baseline: null,
  study: null,
  forms: {},
  tab: "", // the name of this tab at the server
  ...JSON.parse(sessionStorage.getItem(KEY)),
};

// A duplicated tab starts with a copy of the storage, so each load takes a new name.
export const formerTab = state.tab;
state.tab = crypto.randomUUID();
save();

export function save() {
  try {
    sessionStorage.setItem(KEY, JSON.stringify(state));
  } catch {
    // The storage is full, so a reload keeps the project alone.
    sessionStorage.setItem(KEY, JSON.stringify({ ...state, history: [], forms: {} }));
  }
}

export const onChange = (listener) => listeners.push(listener);

let dragged = false;

// All the moves of one drag are one step to undo.
export function setProject(project, { dragging = false, undoing = false } = {}) {
  const same = JSON.stringify(project) === JSON.stringify(state.project);
  if (!same && !undoing && !dragged && state.project.file) {
    state.history = [...state.history, state.project].slice(-MOST_UNDONE);
  }
  dragged = dragging;
  if (same && !undoing) return;
  state.project = project;
  save();
  listeners.forEach((listener) => listener({ dragging }));
}

export const setRules = (changes, how) => setProject(withRules(changes), how);

// The project with some changes. A null takes a setting back, and a name such as "lobby.max_depth" is a zone's rule.
export function withRules(changes) {
  const settings = { ...state.project.settings };
  for (const [name, value] of Object.entries(changes)) {
    const [, zone, rule] = name.match(/^(.+)\.(\w+)$/) ?? [];
    if (zone) settings.zones = { ...ownZones(settings), [zone]: { ...ownZones(settings)[zone], [rule]: value ?? "none" } };
    else if (value === null) delete settings[name];
    else settings[name] = value;
    for (const other of (value !== null && page.controls[name]?.replaces) || []) delete settings[other];
  }
  return { ...state.project, settings };
}

const ownZones = (settings) => (typeof settings.zones === "object" ? settings.zones : {});

// "none" removes a zone. One that came with the file needs that word to stay in the settings.
export function setZones(changes) {
  const zones = { ...ownZones(state.project.settings) };
  for (const [name, table] of Object.entries(changes)) {
    if (table === "none" && (zones[name]?.marks || zones[name]?.levels)) delete zones[name];
    else zones[name] = table;
  }
  setRules({ zones: Object.keys(zones).length ? zones : null });
}

export function undo() {
  if (state.history.length) setProject(state.history.pop(), { undoing: true });
}
