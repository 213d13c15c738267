// Signing in, the sidebar, and switching between views.

import { changes, undo } from "./acting.js";
import { address, caseLink, memberLink } from "./address.js";
import { get, setKey, signOut, takeRefusal } from "./api.js";
import { fill, focus, h } from "./dom.js";
import { groupView, wavesView } from "./groups.js";
import { insightsView } from "./insights.js";
import { memberView } from "./member_page.js";
import { failure, notice } from "./parts.js";
import { queueView } from "./queue.js";
import { rulesView } from "./rules.js";
import { statusBar } from "./status_bar.js";
import { counter } from "./totals.js";
import { tryView } from "./try_message.js";
import { wordsView } from "./words.js";

const POLL_MILLISECONDS = 10000;
const CASE_ID = /^[0-9a-f]{32}-[0-9a-f]{16}$/;
// Each view's title in the sidebar, how it is made, and whether it needs the store.
const VIEWS = {
  queue: ["Queue", (session) => queueView("open", session), true],
  waves: ["Waves", wavesView, true],
  appeals: ["Appeals", (session) => queueView("appealed", session), true],
  decided: ["Decided", (session) => queueView("decided", session), true],
  try: ["Try a message", tryView],
  words: ["Words", wordsView],
  rules: ["Rules", rulesView],
  insights: ["Insights", insightsView, true],
  member: [null, memberView, true],
  group: [null, groupView, true],
};

const app = document.getElementById("app");
const brand = () => h(".brand", h("img", { src: new URL("icon.svg", import.meta.url), alt: "" }), h("span", "presend"));

function signIn(problem) {
  const input = h("input", { type: "password", required: true, pattern: "\\s*[!-~]+\\s*", autocomplete: "current-password" });
  const button = h("button.button.primary", { type: "submit" }, "Sign in");
  const submit = (event) => {
    event.preventDefault();
    setKey(input.value.trim());
    fill(button, "Signing in…").disabled = true;
    start();
  };
  fill(app, h("form.card.sign-in", { onsubmit: submit },
    brand(),
    h("label", h("span", "Moderator key"), input),
    problem && h("p.error", { role: "alert" }, `Not signed in: ${problem}.`),
    button,
    h("p.muted", "Whoever runs presend makes one with ", h("code", "presend keys create --role moderator"), ".")));
  input.focus();
}

function searchBox() {
  const input = h("input", { type: "search", placeholder: "Find a member", "aria-label": "Find a member by id", maxlength: 256, required: true });
  const onsubmit = (event) => {
    event.preventDefault();
    const id = input.value.trim();
    location.hash = CASE_ID.test(id) ? caseLink({ id }) : memberLink(id);
    input.value = "";
    input.blur();
  };
  return h("form.search", { role: "search", onsubmit }, input);
}

function workspace(session) {
  const badges = { open: h("span.count"), appealed: h("span.count") };
  session.onTotal = (lane, total) => badges[lane] && fill(badges[lane], total > 0 && total.toLocaleString());
  const counters = Object.keys(session.is_recording ? badges : {}).map((lane) =>
    [lane, counter(lane, () => "", ({ total, isWhole }) => isWhole && session.onTotal(lane, total))]);
  // A queue that is on the screen counts itself.
  const recount = () => counters.forEach(([lane, each]) => lane !== view.lane && each.recount());
  const links = Object.entries(VIEWS).filter(([, [title]]) => title)
    .map(([name, [title]]) => h("a", { href: `#${name}` }, title, { queue: badges.open, appeals: badges.appealed }[name]));
  const [main, search, bundle] = [h("main"), searchBox(), h("span", session.bundle)];
  session.onNewBundle = (version) => fill(bundle, version);
  let view, viewName;

  function route({ isFirst = false } = {}) {
    const name = Object.hasOwn(VIEWS, address().name) ? address().name : "queue";
    if (name === viewName && view.follow) return view.follow();
    for (const each of links) each.ariaCurrent = each.hash === `#${name}` ? "page" : null;
    const [, make, needsStore] = VIEWS[name];
    view?.close?.();
    viewName = name;
    view = needsStore && !session.is_recording
      ? { element: notice("Recording is off", "Start the server with --store, or deploy with Recording=true.") }
      : make(session);
    fill(main, view.element);
    if (!isFirst) focus(main);
    view.opened?.();
  }

  function refresh() {
    view.refresh?.();
    recount();
  }

  addEventListener("hashchange", () => route());
  addEventListener("keydown", (event) => {
    const isTyping = event.target.closest?.("input:not([type=checkbox]), textarea, select, dialog");
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key.toLowerCase() === "u") return event.repeat || undo();
    if (event.key !== "/") return view.onKey?.(event);
    event.preventDefault();
    search.elements[0].focus();
  });
  for (const kind of ["saved", "unsure"]) changes.addEventListener(kind, refresh);
  changes.addEventListener("undone", ({ detail }) => {
    history.replaceState(null, "", detail.place || "#queue");
    route();
    refresh();
  });
  const poll = () => {
    if (document.hidden) return;
    view.poll?.();
    recount();
    // With no store to ask, this is what notices a revoked key.
    if (!session.is_recording) get("session").catch(() => {});
  };
  setInterval(poll, POLL_MILLISECONDS);
  addEventListener("online", poll);
  document.addEventListener("visibilitychange", poll);

  fill(app, h(".workspace",
    h("aside", brand(), session.is_recording && search, h("nav", { "aria-label": "Views" }, links),
      h(".account",
        h("strong", session.moderator),
        h("span.muted.bundle", "Bundle ", bundle),
        session.has_key && h("button.link", { onclick: signOut }, "Sign out"))),
    main,
    statusBar((event) => undo({ isTap: event.detail > 0 }))));
  route({ isFirst: true });
  recount();
}

async function start() {
  try {
    workspace(await get("session"));
  } catch (error) {
    if (error.status === 401 || error.status === 403) signIn(takeRefusal());
    else fill(app, notice("The console can't start", "", failure(error, start)));
  }
}

start();
