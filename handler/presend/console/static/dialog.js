// Asks before an act that costs a member much, or touches many.

import { actButton, pause } from "./acting.js";
import { focus, h } from "./dom.js";

/** Gives the values of the controls in `content`, or null if the moderator cancels. */
export function ask(title, content, answer, tone = "bad") {
  if (document.querySelector("dialog")) return Promise.resolve(null);
  return new Promise((resolve) => {
    const opener = document.activeElement;
    let values = null;
    const accept = () => {
      values = Object.fromEntries(new FormData(form));
      dialog.close();
    };
    const form = h("form.stack", { onsubmit: (event) => event.preventDefault() },
      h("h2", title), content,
      h(".buttons",
        h("button.button", { autofocus: true, onclick: (event) => event.detail < 2 && dialog.close() }, "Cancel"),
        actButton(`.${tone}`, accept, answer)));
    const dialog = h("dialog", { "aria-label": title, onclose() {
      dialog.remove();
      if (!opener.isConnected) focus(document.querySelector("main"));
      resolve(values);
    } }, form);
    document.body.append(dialog);
    dialog.showModal();
    pause(500);
  });
}
