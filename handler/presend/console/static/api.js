// Calls to the console's routes. The key lives in this tab alone, and goes when it closes.

const ROOT = new URL("../api/", import.meta.url);
const KEY = "presend-key";
const REFUSAL = "presend-refusal";
const RESEND_AFTER = [500, 1500];

export const setKey = (key) => sessionStorage.setItem(KEY, key);

export const wasRefused = () => sessionStorage.getItem(REFUSAL) !== null;

export function signOut() {
  sessionStorage.clear();
  location.reload();
}

/** Why the last key was refused, once. */
export function takeRefusal() {
  const refusal = sessionStorage.getItem(REFUSAL);
  sessionStorage.removeItem(REFUSAL);
  return refusal;
}

async function call(url, body) {
  const key = sessionStorage.getItem(KEY);
  let response, answer;
  try {
    response = await fetch(url, {
      method: body ? "POST" : "GET",
      headers: key === null ? {} : { authorization: `Bearer ${key}` },
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(30000),
    });
    answer = await (response.ok ? response.json() : response.json().catch(() => ({})));
  } catch {
    throw new Error("The server did not answer");
  }
  if (response.ok) return answer;
  const cause = answer.error?.message ?? answer.message ?? `error ${response.status}`;
  if (response.status === 401 || response.status === 403) {
    if (sessionStorage.getItem(KEY) !== null) {
      sessionStorage.clear();
      sessionStorage.setItem(REFUSAL, cause);
    }
    // Reloading takes every message off the screen, and leads to the sign-in form.
    if (!url.pathname.endsWith("/session")) location.reload();
  }
  throw Object.assign(new Error(cause), { status: response.status });
}

export function get(path, parameters = {}) {
  const url = new URL(path, ROOT);
  url.search = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value));
  return call(url);
}

export const post = (path, body) => call(new URL(path, ROOT), body);

/** Each part of an answer that the server gives a moment's worth at a time. */
export async function* parts(path, parameters) {
  let after = "";
  do {
    const part = await get(path, { ...parameters, after });
    yield part;
    after = part.next;
  } while (after);
}

/** After such a failure, the request may or may not have taken effect. */
export const isUnsure = (error) => !error.status || error.status >= 500 || error.status === 429;

/** A change. The server saves each action once, so sending it again finds out what became of it. */
export async function send(path, body) {
  for (const pause of RESEND_AFTER) {
    try {
      return await post(path, body);
    } catch (error) {
      if (!isUnsure(error)) throw error;
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }
  return post(path, body);
}
