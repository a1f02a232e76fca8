// The user's say in how the file is read: the meanings of headers, and answers to the reader's questions.
import { attach } from "./controls.js";
import { all, byId, on } from "./dom.js";
import { setRules, state } from "./state.js";

// A settings file may give the meanings as one text, which the server has taken apart.
function meanings() {
  const own = state.project.settings.columns;
  return own?.constructor === Object ? own : JSON.parse(byId("meanings").dataset.meanings);
}

on("change", ".heading", ({ dataset: { key, meaning } }, { target }) => {
  const { [key]: _old, ...columns } = meanings();
  if (target.value) columns[key] = "unit" in target.dataset ? `${meaning} (${target.value})` : target.value;
  setRules({ columns: Object.keys(columns).length ? columns : null });
});
on("input", ".question [id]", (field) => field.classList.add("edited"));
on("change", "#sheet-choice", (choice) => setRules({ sheet: choice.value }));
on("change", ".question [type=file]", (input) => attach(input.form.dataset.asks, input));
on("submit", ".question", (form, { submitter }) => {
  const [option, each] = [form.dataset.asks, all("[data-name]", form).map((field) => [field.dataset.name, field.value])];
  if (each.length) setRules({ [option]: { ...(option === "columns" ? meanings() : {}), ...Object.fromEntries(each) } });
  else setRules({ [option]: submitter?.value || form.querySelector("input").value });
});
