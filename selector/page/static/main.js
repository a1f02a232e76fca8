// Starts the page where this tab left off. Each module wires its own part; none computes anything of the building.
import { showControls } from "./controls.js";
import { page } from "./dom.js";
import "./files.js";
import "./pieces.js";
import "./reading.js";
import { solve } from "./schedule.js";
import { open } from "./start.js";
import { state } from "./state.js";
import { showProject, showView } from "./views.js";

showControls(page.defaults);
showControls();
showProject();
if (!state.project.file && page.first) {
  open(page.first, "input");
} else {
  showView(state.view);
  solve({ resume: true });
}
