// The bar under every view: what was last saved, and Undo. It covers nothing, and never moves.

import { fill, h } from "./dom.js";
import { key } from "./parts.js";

const text = h("p.toast", { role: "status" });
const undoButton = h("button.button.small.undo");

export function statusBar(onUndo) {
  undoButton.onclick = onUndo;
  return h("footer.status-bar", text, undoButton);
}

/** `kind` is "waiting", "done" or "problem". */
export function announce(kind, message) {
  text.className = `toast ${kind}`;
  fill(text, message);
}

export const hasProblem = () => text.classList.contains("problem");

export function showUndo(steps) {
  undoButton.ariaDisabled = steps.length ? null : "true";
  undoButton.title = steps.length ? `Undo: ${steps.at(-1).name}` : "There is nothing to undo";
  fill(undoButton, "Undo", steps.length > 1 && h("span.muted", steps.length), key("U"));
}
