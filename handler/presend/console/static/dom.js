// Elements are only ever built here, from nodes and strings, so no text is parsed as markup.

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...flat(children));
  return element;
}

const flat = (children) => children.flat(Infinity).filter((child) => child || child === 0);
const nameOf = (control) => control.dataset.key ?? control.getAttribute("name") ?? control.textContent;

/** Replaces the children. The focus goes to the control's successor, or else stays in `element`. */
export function fill(element, ...children) {
  const focused = element.contains(document.activeElement) && document.activeElement;
  element.replaceChildren(...flat(children));
  if (focused && focused !== document.activeElement) {
    const alike = !nameOf(focused) ? [] : [...element.querySelectorAll(`${focused.tagName}:not(:disabled)`)];
    focus(alike.find((control) => nameOf(control) === nameOf(focused)) ?? element);
  }
  return element;
}

export function focus(element) {
  if (element.tabIndex < 0) element.tabIndex = -1;
  element.focus({ preventScroll: true });
}

/** `h("p.note", {title}, ...children)`. The attributes may be left out. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  const element = document.createElement(tag || "div");
  if (tag === "button") element.type = "button";
  element.classList.add(...classes);
  return build(element, attributes, rest);
}

/** Runs only the last of a burst of calls, and tells it whether a later one has begun since. */
export function latest(task, delay = 0) {
  let turn = 0;
  return async (...values) => {
    const mine = ++turn;
    if (delay) await new Promise((resolve) => setTimeout(resolve, delay));
    if (mine === turn) await task(() => mine !== turn, ...values);
  };
}
