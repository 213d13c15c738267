// The address after the "#": a view's name and its parameters. It survives a reload.

export function address() {
  const [name, query = ""] = location.hash.slice(1).split(/\?(.*)/s);
  return { name, parameters: Object.fromEntries(new URLSearchParams(query)) };
}

export function link(name, parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value)).toString();
  return query ? `#${name}?${query}` : `#${name}`;
}

/** Changes some parameters without leaving the view. As a `step`, Back returns from it. */
export function remember(changes, { step = false } = {}) {
  const { name, parameters } = address();
  history[step ? "pushState" : "replaceState"](null, "", link(name || "queue", { ...parameters, ...changes }));
}

const VIEWS = { open: "queue", appealed: "appeals" };

export const caseLink = ({ id, status = "open" }) => link(VIEWS[status] ?? "decided", { case: id });
export const memberLink = (id) => link("member", { id });
