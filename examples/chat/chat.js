// This page plays both people, and their backend too. In your own product, the app checks drafts
// with a token, and your backend checks what is sent, and passes reports on, with a key.

import { Presend } from "./presend.js";

const element = (id) => document.getElementById(id);
const [text, hint, member, mode] = ["text", "hint", "member", "mode"].map(element);
const url = location.origin;
const clients = {
  server: new Presend({ url }),
  outage: new Presend({ url, fetch: () => Promise.reject(new Error("a pretended outage")) }),
  device: new Presend({ url, deviceOnly: true }),
};
const NAMES = {
  appropriate: "Appropriate",
  potentially_inappropriate: "Potentially Inappropriate",
  inappropriate: "Inappropriate",
};
const delivered = [];
let typing;

function make(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

function conversation(sender = member.value) {
  return {
    member_id: sender,
    recipient_id: sender === "Alex" ? "Sam" : "Alex",
    context: delivered.slice(-20).map(({ by, text }) => ({ from: by === sender ? "sender" : "recipient", text })),
  };
}

/** The device gives only a verdict, so the app chooses what to do about it. */
function actionOf(result) {
  if (result.source === "server") return result.action;
  const actions = { inappropriate: "block", potentially_inappropriate: "warn", unchecked: "review" };
  return actions[result.verdict] ?? "allow";
}

function describe({ verdict, source, error }) {
  if (!source) return `Unchecked: ${error.message}.`;
  return `${NAMES[verdict]}, says the ${source}${error ? `: ${error.message}` : ""}.`;
}

function isSure(result) {
  const dialog = element("doubt");
  const own = result.notices?.find((notice) => notice.to === "sender");
  element("why").textContent = own?.text ?? "This message may upset or worry the person who gets it.";
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => resolve(dialog.returnValue === "send");
  });
}

function button(name, act, done) {
  const [control, outcome] = [make("button", "", name), make("span", "")];
  control.onclick = async () => {
    control.disabled = true;
    try {
      await act(clients[mode.value]);
      control.remove();
      outcome.textContent = ` ${done}`;
    } catch (error) {
      control.disabled = false;
      outcome.textContent = ` That failed: ${error.message}.`;
    }
  };
  return make("span", "", control, outcome);
}

function show(message, sent, result) {
  const { member_id, recipient_id, message_id } = sent;
  const stop = { block: "Blocked. ", review: "Held for review. " }[actionOf(result)];
  const about = make("div", "about", `${member_id}. ${stop ?? ""}${describe(result)}`);
  if (!stop) {
    delivered.push({ by: member_id, text: message });
    const report = { ...sent, message, reporter_id: recipient_id };
    about.append(button("Report", (client) => client.report(report), "Reported."));
  } else if (result.case_id) {
    const appeal = (client) => client.appeal({ member_id, message_id });
    about.append(button("Appeal", appeal, "A moderator will decide the appeal."));
  }
  const notices = (result.notices ?? [])
    .filter(({ to }) => to === "sender" || !stop)
    .map(({ to, text }) => make("div", "notice", `To ${to === "sender" ? member_id : recipient_id}: ${text}`));
  const row = make("li", `${member_id} ${stop ? "stopped" : ""}`, make("bdi", "bubble", message), ...notices, about);
  element("messages").append(row);
  row.scrollIntoView();
}

async function send() {
  const [client, message, sent] = [clients[mode.value], text.value, conversation()];
  const draft = await client.check(message, sent);
  if (actionOf(draft) === "warn" && !(await isSure(draft))) return;
  sent.message_id = crypto.randomUUID();
  show(message, sent, await client.check(message, { ...sent, stage: "sent" }));
  text.value = "";
}

function onInput() {
  typing?.cancel();
  hint.textContent = "";
  typing = clients[mode.value].whileTyping((result) => {
    hint.textContent = describe(result);
  });
  if (text.value) typing.update(text.value, conversation());
}

element("composer").onsubmit = async (event) => {
  event.preventDefault();
  typing?.cancel();
  hint.textContent = "Checking…";
  element("send").disabled = text.readOnly = true;
  await send();
  element("send").disabled = text.readOnly = false;
  hint.textContent = "";
  text.focus();
};
text.oninput = mode.onchange = member.onchange = onInput;
for (const sample of element("samples").children) {
  sample.onclick = () => {
    text.value = sample.textContent;
    onInput();
    text.focus();
  };
}

async function refreshDevice() {
  // After a failure, the last good file stays in use.
  await clients.server.refreshDevice().catch((error) => console.warn(error.message));
  clients.outage.device = clients.device.device = clients.server.device;
  document.body.dataset.device = clients.server.device?.id ?? "";
}

refreshDevice();
addEventListener("focus", refreshDevice);
