// The chosen case, with the buttons that decide it. No key decides a case that is not on the screen.

import { act, isReady, pause } from "./acting.js";
import { get, send } from "./api.js";
import { caseDetail, scrollToOffence, waveNote } from "./case_detail.js";
import { verdict } from "./case_row.js";
import { ask } from "./dialog.js";
import { fill, focus, h, latest } from "./dom.js";
import { failure, notice, waiting } from "./parts.js";
import { decisionBar, isCurrent, rulingsFor } from "./rulings.js";
import { announce, hasProblem } from "./status_bar.js";

function consequence({ member_status, restriction, status }) {
  if (status === "dismissed" && restriction?.moderator) return ` The restriction by ${restriction.moderator} stays.`;
  if (member_status === "restricted") return ` The member is ${status === "dismissed" ? "still " : ""}restricted.`;
  return member_status === "warned" ? " The member is warned." : "";
}

export function casePane(rules, { waveOf, onDecided, onBack }) {
  const [body, bar, wave] = [h(".detail"), h("div"), h(".wave-note")];
  const back = h("button.link.back", { onclick: onBack }, "‹ Back to the list");
  const element = h("section.case-pane", { "aria-label": "The case" }, back, body, bar);
  let id = null, shown = null, focusedKey = null, savedRevision = 0, isUnasked = false;

  function replace(content) {
    const focused = document.activeElement;
    const hadFocus = element.contains(focused) && focused !== back;
    if (hadFocus && focused !== body) focusedKey = bar.contains(focused) ? focused.dataset.key : null;
    shown = null;
    fill(bar);
    fill(body, content);
    if (hadFocus) focus(body);
  }

  function draw(item) {
    const [choices, isUpdate] = [rulingsFor(item, rules), shown !== null];
    // Someone else has changed it, so a key that is already on its way down must not decide it.
    if (isUpdate && item.revision > Math.max(shown.revision, savedRevision)) {
      pause(1000);
      if (!hasProblem()) announce("problem", "Someone else has just changed this case. Look again before you decide.");
    }
    shown = item;
    fill(body, wave, caseDetail(item, rules, choices, decide));
    fill(bar, decisionBar(item, choices, decide));
    drawWave();
    if (isUpdate) return;
    scrollToOffence(body);
    if (document.activeElement === body) [...bar.querySelectorAll("button")].find((each) => each.dataset.key === focusedKey)?.focus();
  }

  const drawWave = () => fill(wave, shown?.status === "open" && waveNote(waveOf(shown.id)));

  const load = latest(async (isOutdated) => {
    if (!id) return;
    try {
      const item = await get(`cases/${encodeURIComponent(id)}`);
      if (isOutdated() || JSON.stringify(item) === JSON.stringify(shown)) return;
      if (isUnasked && !shown) pause();
      draw(item);
    } catch (error) {
      if (!isOutdated()) replace(notice("This case can't be shown", "", failure(error, () => show(id))));
    }
  });

  /** `isUnasked` where the moderator didn't choose it, and needs a moment to see that it is new. */
  function show(caseId, options = {}) {
    [id, savedRevision] = [caseId, 0];
    isUnasked = options.isUnasked;
    replace(waiting());
    load();
  }

  function clear(content) {
    id = null;
    replace(content);
    load();
  }

  async function decide(ruling) {
    const item = shown;
    if (!item || isCurrent(item, ruling)) return;
    const suspension = h("p", "They can send nothing until a moderator lifts it or upholds their appeal. It is not a strike.");
    if (ruling.outcome === "suspended" && !await ask("Suspend this member?", suspension, "Suspend")) return;
    const undoing = { name: "the decision", path: "decisions/undo", caseIds: [item.id], place: location.hash };
    await act(async (action_id) => {
      const saved = await send(`cases/${item.id}/decision`, { ...ruling, revision: item.revision, action_id });
      savedRevision = saved.revision;
      onDecided(item, saved);
      return `${verdict(saved)[0]}.${consequence(saved)}`;
    }, undoing);
  }

  function onKey(name) {
    if (!shown || !isReady() || body.offsetParent === null) return;
    const { main, grades } = rulingsFor(shown, rules);
    const choice = [...main, ...grades].find(({ shortcut }) => shortcut === name);
    if (choice) decide(choice.ruling);
  }

  return { element, show, clear, onKey, drawWave, refresh: load };
}
