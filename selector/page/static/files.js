// What the user takes away: files of the answer on the screen, and its command.
import { on } from "./dom.js";
import { lane as schedule } from "./schedule.js";
import { lane as study } from "./studies.js";

const KEPT_MS = 60_000; // the browser reads a file only once the user has said where it goes

on("click", "[data-download]", async (button) => {
  button.ariaBusy = true;
  try {
    const response = await { schedule, study }[button.dataset.lane].ask("download", { what: button.dataset.download });
    const download = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
    const href = URL.createObjectURL(await response.blob());
    make("a", { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
  } finally {
    button.ariaBusy = false;
  }
});
on("click", "[data-copy]", async (button) => {
  await navigator.clipboard.writeText(button.previousSibling.textContent);
  button.textContent = "Copied";
});
