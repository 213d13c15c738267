// Calls to the console's routes. The key lives in this tab alone, and goes when it closes.

const ROOT = new URL("../api/", import.meta.url);
const KEY = "presend-key";

export const hasKey = () => sessionStorage.getItem(KEY) !== null;
export const setKey = (key) => sessionStorage.setItem(KEY, key);

export function signOut() {
  sessionStorage.removeItem(KEY);
  location.reload();
}

export async function api(path, body) {
  const headers = hasKey() ? { authorization: `Bearer ${sessionStorage.getItem(KEY)}` } : {};
  let response;
  try {
    response = await fetch(new URL(path, ROOT), {
      method: body ? "POST" : "GET",
      headers,
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(30000),
    });
  } catch {
    throw new Error("The server did not answer. Check the connection and try again.");
  }
  const answer = await response.json().catch(() => ({}));
  if (response.ok) return answer;
  const cause = answer.error?.message ?? answer.message ?? `error ${response.status}`;
  throw Object.assign(new Error(cause), { status: response.status });
}
