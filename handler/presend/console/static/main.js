// Signing in, the sidebar, and switching between views.

import { api, hasKey, setKey, signOut } from "./api.js";
import { fill, h, notice } from "./dom.js";
import { insightsView } from "./insights.js";
import { queueView } from "./queue.js";
import { tryView } from "./try_message.js";
import { wordsView } from "./words.js";

const app = document.getElementById("app");
const brand = () => h(".brand", h("img", { src: new URL("icon.svg", import.meta.url), alt: "" }), "presend");

function signIn(problem) {
  const input = h("input", { type: "password", required: true, pattern: "\\s*[!-~]+\\s*", autocomplete: "current-password" });
  const submit = (event) => {
    event.preventDefault();
    setKey(input.value.trim());
    start();
  };
  fill(app, h("form.card.sign-in", { onsubmit: submit },
    brand(),
    h("label", h("span", "Moderator key"), input),
    problem && h("p.error", problem),
    h("button.button.primary", "Sign in"),
    h("p.muted", "Whoever runs presend makes one with ", h("code", "presend keys create --role moderator"), ".")));
  input.focus();
}

function workspace(session) {
  const counts = { open: h("span.count"), appealed: h("span.count") };
  const setCount = (lane, count, hasMore) => counts[lane] && fill(counts[lane], count ? `${count}${hasMore ? "+" : ""}` : "");
  const bundle = h("span", session.bundle);
  const recorded = (make) => () => session.is_recording ? make()
    : { element: notice("Recording is off", "Start the server with --store, or deploy with Recording=true.") };
  const queue = (lane) => recorded(() => queueView(lane, session, setCount));
  const views = {
    queue: ["Queue", queue("open"), counts.open],
    appeals: ["Appeals", queue("appealed"), counts.appealed],
    decided: ["Decided", queue("decided")],
    try: ["Try a message", tryView],
    words: ["Words", () => wordsView(session, (version) => fill(bundle, version))],
    insights: ["Insights", recorded(insightsView)],
  };
  const links = Object.entries(views).map(([name, [title, , count]]) => h("a", { href: `#${name}` }, title, count));
  const main = h("main");
  let view;

  function route() {
    const name = Object.hasOwn(views, location.hash.slice(1)) ? location.hash.slice(1) : "queue";
    for (const link of links) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
    view?.close?.();
    view = views[name][1]();
    fill(main, view.element);
    view.opened?.();
    for (const lane of session.is_recording ? Object.keys(counts) : []) {
      api(`cases?lane=${lane}`).then(({ cases, next }) => setCount(lane, cases.length, next), () => {});
    }
  }

  addEventListener("hashchange", route);
  addEventListener("keydown", (event) => {
    const isTyping = event.target.closest?.("input, textarea, select");
    if (!(isTyping || event.ctrlKey || event.metaKey || event.altKey)) view.onKey?.(event);
  });
  fill(app, h(".workspace",
    h("aside", brand(), h("nav", links),
      h("footer",
        h("strong", session.moderator),
        h("span.muted", "Bundle ", bundle),
        session.has_key && h("button.link", { onclick: signOut }, "Sign out"))),
    main));
  route();
}

async function start() {
  try {
    workspace(await api("session"));
  } catch (error) {
    if (error.status === 401 || error.status === 403) signIn(hasKey() && `Not signed in: ${error.message}.`);
    else fill(app, notice("The console can't start", error.message));
  }
}

start();
