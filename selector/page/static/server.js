// Talks to the server. A lane runs one solve at a time, and only its newest may answer.
import { byId, notify, page } from "./dom.js";
import { formerTab, state } from "./state.js";

const QUIET_MS = 600; // work that ends sooner shows no progress
const GONE = 409;
const SILENT = "The page's server does not answer. If it was stopped, run selector serve again.";

async function send(route, body, signal) {
  // The token is the first part of this script's own address.
  const response = await fetch(new URL(`../${route}`, import.meta.url), { method: "POST", body, signal }).catch(() => {
    throw new Error(SILENT);
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({ error: SILENT }));
  throw Object.assign(new Error(error), { status: response.status });
}

export const post = async (route, fields) => (await send(route, JSON.stringify(fields))).json();

export async function upload(file) {
  if (file.size > page.mostBytes) throw new Error(`${file.name} passes the limit of ${page.mostBytes / 1e6} MB.`);
  return (await send(`upload?name=${encodeURIComponent(file.name)}`, file)).json();
}

async function* lines(response) {
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const whole = (rest + chunk.value).split("\n");
    rest = whole.pop();
    yield* whole.map((line) => JSON.parse(line));
  }
}

export class Lane {
  #number = 0;
  #shown = 0; // the number of the answer on the screen
  #abort = null;
  #last = null;

  // `show` is given each piece of news, and then the answer.
  constructor(kind, show) {
    Object.assign(this, { kind, show, name: `${state.tab} ${kind}`, bar: byId(`${kind}-progress`) });
    this.bar.querySelector("button").addEventListener("click", () => {
      post("stop", { lane: this.name, number: this.#number }).catch((error) => notify(error.message));
    });
  }

  get busy() {
    return this.#abort !== null;
  }

  // With `resume`, an answer that the server still holds for the same project serves again.
  async solve(project, more, { resume = false } = {}) {
    this.#abort?.abort();
    const [abort, number, began] = [(this.#abort = new AbortController()), ++this.#number, performance.now()];
    const ids = Object.entries(project.attached).map(([name, file]) => [name, file.id]);
    const earlier = this.#last ? this.name : `${formerTab} ${this.kind}`;
    this.#last = [project, more];
    document.body.classList.add(`solving-${this.kind}`);
    try {
      const fields = { lane: this.name, number, file: project.file.id, settings: project.settings, ...more };
      const body = JSON.stringify({ ...fields, attached: Object.fromEntries(ids), resume: resume ? earlier : "" });
      let answered = false;
      for await (const news of lines(await send("solve", body, abort.signal))) {
        if (number !== this.#number) return;
        if (news.error) throw new Error(news.error);
        if (news.progress) this.#tell(news.progress);
        this.bar.hidden = performance.now() - began < QUIET_MS;
        if ((answered = Boolean(news.done))) this.#shown = number;
        this.show(news);
      }
      if (!answered) throw new Error(SILENT);
    } catch (error) {
      if (number === this.#number) this.show({ done: true, failure: error instanceof TypeError ? SILENT : error.message });
    } finally {
      if (number === this.#number) this.#rest();
    }
  }

  cancel() {
    this.#abort?.abort();
    this.#number++;
    this.#rest();
  }

  #rest() {
    this.#abort = null;
    this.bar.hidden = true;
    document.body.classList.remove(`solving-${this.kind}`);
  }

  #tell({ doing, done, total }) {
    const meter = this.bar.querySelector("progress");
    if (total) Object.assign(meter, { max: total, value: done });
    else meter.removeAttribute("value");
    this.bar.querySelector("span").textContent = doing;
  }

  mustBeIdle() {
    if (this.busy) throw new Error("The answer to your last change is still on its way. Wait for it, or stop the search.");
  }

  // A request about the answer on the screen.
  async ask(route, fields) {
    this.mustBeIdle();
    try {
      return await send(route, JSON.stringify({ ...fields, lane: this.name, number: this.#shown }));
    } catch (error) {
      if (error.status === GONE && !this.busy) this.solve(...this.#last);
      throw error;
    }
  }
}
