// Elements are only ever built here, from nodes and strings, so no text is parsed as markup.

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

/** `h("p.note", {title}, ...children)`. The attributes may be left out. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  const element = document.createElement(tag || "div");
  element.classList.add(...classes);
  return build(element, attributes, rest);
}

export function svg(tag, attributes, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function toast(kind, ...content) {
  const shelf = document.getElementById("toasts");
  const note = h(`.toast.${kind}`, content);
  fill(shelf, note);
  setTimeout(() => note.remove(), kind === "problem" ? 9000 : 4000);
}

export function notice(title, ...text) {
  return h(".notice", h("h2", title), h("p", text));
}

/** Runs only the last of a burst of calls, and tells it whether a later one has begun since. */
export function latest(task, delay = 0) {
  let turn = 0;
  return (...values) => {
    const mine = ++turn;
    setTimeout(() => mine === turn && task(() => mine !== turn, ...values), delay);
  };
}
