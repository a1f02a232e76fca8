// Small helpers for the document, and what the server told the page about itself.
export const byId = (id) => document.getElementById(id);
export const all = (selector, within = document) => [...within.querySelectorAll(selector)];
export const page = JSON.parse(byId("facts-of-page").textContent);

// Listens on the document, so that it also hears elements that are drawn later.
export function on(type, selector, handle) {
  document.addEventListener(type, async (event) => {
    const element = event.target.closest?.(selector);
    if (!element) return;
    if (type === "submit") event.preventDefault();
    try {
      await handle(element, event);
    } catch (error) {
      notify(error.message);
    }
  });
}

export function notify(message) {
  byId("notice").hidden = !message;
  byId("notice").firstChild.textContent = message;
}

const drawn = new WeakMap();
// Once the user has changed a field, the same markup no longer means the same screen.
on("change", "#zones, #input", (holder) => drawn.delete(holder));

// The markup comes from the server's templates alone, which escape the user's text.
export function draw(id, markup) {
  const holder = byId(id);
  if (drawn.get(holder) === markup) return;
  drawn.set(holder, markup);
  const focused = holder.contains(document.activeElement) ? document.activeElement : null;
  const scrolled = holder.querySelector(".cells")?.scrollLeft;
  const answers = all(".question [id].edited", holder);
  holder.innerHTML = markup;
  // An answer to one question must not undo what is typed under another.
  for (const answer of answers) byId(answer.id)?.replaceWith(answer);
  for (const element of all("[data-style]", holder)) element.style.cssText = element.dataset.style;
  all(".alarm, .warning, .lead, .question p, .problem p", holder).forEach(nameFlags);
  if (scrolled) holder.querySelector(".cells")?.scrollTo(scrolled, 0);
  if (focused) {
    holder.tabIndex = -1;
    (byId(focused.id) ?? holder).focus({ preventScroll: true });
  }
}

export function drawFailure(id, message) {
  drawn.delete(byId(id));
  byId(id).replaceChildren(make("p", { className: "alarm" }, message));
}

// A message names a rule by its flag. Here the flag becomes the name of its control, and leads to it.
export function nameFlags(within) {
  const walker = document.createTreeWalker(within, NodeFilter.SHOW_TEXT);
  const nodes = [];
  while (walker.nextNode()) nodes.push(walker.currentNode);
  for (const node of nodes.filter((each) => each.data.includes("--"))) {
    node.replaceWith(...node.data.split(/((?<!\w)--[a-z][a-z-]*)/).map((part, i) => {
      const name = part.slice(2).replaceAll("-", "_");
      if (i % 2 === 0 || !Object.hasOwn(page.controls, name)) return part;
      const link = make("button", { type: "button", className: "link" }, page.controls[name].label);
      link.dataset.control = name;
      return link;
    }));
  }
}
