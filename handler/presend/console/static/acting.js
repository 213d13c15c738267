// Every change goes through here: one at a time, never by a double tap, and with a way back.

import { isUnsure, send, wasRefused } from "./api.js";
import { h } from "./dom.js";
import { plural, sentence } from "./parts.js";
import { announce, showUndo } from "./status_bar.js";

const STEPS = "presend-undo";
const MOST_STEPS = 50;
const BATCH = 25;
// In milliseconds: longer than a double tap, and too short to have read what came next.
const AFTER_AN_ACT = 700, AFTER_A_SWAP = 350;

const steps = JSON.parse(sessionStorage.getItem(STEPS) ?? "[]");
let running = null, readyAt = 0, undoneAt = -Infinity;

/** It tells of each change that may have been saved, and of each step that was undone. */
export const changes = new EventTarget();

export const isReady = () => !running && performance.now() >= readyAt;
export const isSaving = () => running !== null;

function showReadiness() {
  for (const button of document.querySelectorAll(".act")) button.ariaDisabled = isReady() ? null : "true";
}

/** For when something new has come under the pointer or the keys. */
export function pause(milliseconds = AFTER_A_SWAP) {
  readyAt = Math.max(readyAt, performance.now() + milliseconds);
  showReadiness();
  setTimeout(showReadiness, milliseconds + 5);
}

/** A button that changes something. */
export function actButton(classes, onAct, content, attributes = {}) {
  const onclick = (event) => isReady() && event.detail < 2 && onAct();
  return h(`button.button.act${classes}`, { onclick, "aria-disabled": !isReady() && "true", ...attributes }, content);
}

function keepSteps() {
  steps.splice(0, steps.length - MOST_STEPS);
  try {
    sessionStorage.setItem(STEPS, JSON.stringify(steps));
  } catch {
    // They are too large to keep, so a reload forgets them.
    sessionStorage.removeItem(STEPS);
  }
  showUndo(steps);
}

async function run(message, task) {
  announce("waiting", message);
  running = task().then(() => null, (error) => error);
  showReadiness();
  const error = await running;
  running = null;
  keepSteps();
  showReadiness();
  if (error && isUnsure(error)) {
    announce("problem", `${sentence(error.message)} It may not be saved. The page will show what is.`);
  } else if (error) announce("problem", `Not saved: ${error.message}.`);
  return error;
}

/**
 * `save(actionId)` makes the change and gives the words to announce. `undoing` is
 * {name, path, body, caseIds, place}. Gives whether it was saved.
 */
export async function act(save, undoing) {
  if (running) return false;
  const id = Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) => byte.toString(16).padStart(2, "0")).join("");
  pause(AFTER_AN_ACT);
  const error = await run("Saving…", async () => announce("done", await save(id)));
  // Undoing what was never saved does nothing, so a doubtful step is kept too.
  if (undoing && (!error || isUnsure(error))) steps.push({ place: location.hash, ...undoing, id });
  keepSteps();
  pause();
  changes.dispatchEvent(new CustomEvent(error ? "unsure" : "saved"));
  return !error;
}

/** Sends many cases a few at a time, and gives the reason for each that was refused. */
export async function inBatches(ids, verb, sendSome) {
  const refused = [];
  for (let start = 0; start < ids.length; start += BATCH) {
    if (ids.length > BATCH) announce("waiting", `${verb} ${start} of ${ids.length}…`);
    refused.push(...Object.values((await sendSome(ids.slice(start, start + BATCH))).refused));
  }
  return refused;
}

export async function undo({ isTap = false } = {}) {
  if (isTap && performance.now() - undoneAt < AFTER_AN_ACT) return;
  undoneAt = performance.now();
  // It is meant for the act that is being saved, so it waits its turn.
  while (running) await new Promise((resolve) => setTimeout(resolve, 20));
  const step = steps.at(-1);
  if (!step) return;
  const body = { ...step.body, undoes: step.id };
  const error = await run("Undoing…", async () => {
    if (!step.caseIds) await send(step.path, { ...body, action_id: `${step.id}0` });
    const refused = await inBatches(step.caseIds ?? [], "Undoing", (case_ids) => send(step.path, { ...body, case_ids }));
    if (!refused.length) announce("done", `Undone: ${step.name}.`);
    else announce("problem", `Not undone for ${plural(refused.length, "case")}: ${refused[0]}.`);
  });
  if (!(error && isUnsure(error))) steps.pop();
  keepSteps();
  readyAt = 0;
  showReadiness();
  changes.dispatchEvent(new CustomEvent("undone", { detail: step }));
}

showUndo(steps);
addEventListener("beforeunload", (event) => running && !wasRefused() && event.preventDefault());
