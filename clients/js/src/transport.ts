// One call to the server, with a timeout for each attempt and one retry.

import { PresendError, throwIfAborted } from "./errors.js";
import type { Cancellable } from "./types.js";

export interface Connection {
  /** The API's address. Without one, only the device checks. */
  url?: string;
  /** A member's JWT, or a function that gives a fresh one. For apps. */
  token?: string | (() => string | Promise<string>);
  /** An API key. Only for backends, since anyone can extract one from an app. */
  key?: string;
  /** For each of the two attempts. The default is 3,000. */
  timeoutMs?: number;
  fetch?: typeof fetch;
}

export interface Call<Answer> extends Cancellable {
  path: string;
  body?: object;
  headers?: Record<string, string>;
  timeoutMs?: number;
  read: (response: Response) => Promise<Answer>;
}

class HttpError extends PresendError {
  retryAfterMs = 0;
}

export async function send<Answer>(connection: Connection, call: Call<Answer>): Promise<Answer> {
  const timeoutMs = call.timeoutMs ?? connection.timeoutMs ?? 3000;
  const once = () => within(timeoutMs, call.signal, (signal) => attempt(connection, call, signal));
  try {
    return await once();
  } catch (error) {
    throwIfAborted(call.signal);
    if (!(error instanceof PresendError) || !mayPass(error)) throw error;
    const askedMs = error instanceof HttpError ? error.retryAfterMs : 0;
    if (askedMs > timeoutMs) throw error;
    await pause(askedMs + 100 + 300 * Math.random(), call.signal);
    return once();
  }
}

/** Whether the fault is the server's or the network's, and not the request's. */
export function mayPass({ status }: PresendError): boolean {
  return status === undefined || status === 408 || status === 429 || status >= 500;
}

async function attempt<Answer>(
  connection: Connection,
  call: Call<Answer>,
  signal: AbortSignal,
): Promise<Answer> {
  const { url = "", token, key, fetch: request = fetch } = connection;
  const headers = { ...call.headers };
  try {
    const secret = typeof token === "function" ? await token() : (token ?? key);
    if (secret) headers.authorization = `Bearer ${secret}`;
  } catch {
    throw new PresendError("no_token", "the function that gives the token failed");
  }
  if (call.body) headers["content-type"] = "application/json";
  const address = url.replace(/\/+$/, "") + (token ? "/app" : "") + call.path;
  const body = call.body && JSON.stringify(call.body);
  let response: Response;
  try {
    response = await request(address, { method: body ? "POST" : "GET", headers, body, signal });
  } catch {
    throw new PresendError("unreachable", "the server could not be reached");
  }
  if (!response.ok && response.status !== 304) throw await refusal(response);
  return call.read(response).catch(() => {
    // As from the sign-in page of a public Wi-Fi network.
    throw new PresendError("invalid_answer", "the answer was cut short, or is not presend's");
  });
}

async function refusal(response: Response): Promise<PresendError> {
  const body = await response.json().catch(() => null);
  const message = body?.error?.message ?? body?.message ?? `the server answered ${response.status}`;
  const error = new HttpError(body?.error?.code ?? "http_error", message, response.status);
  error.retryAfterMs = 1000 * Number(response.headers.get("retry-after")) || 0;
  return error;
}

function within<T>(
  ms: number,
  outer: AbortSignal | undefined,
  task: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  throwIfAborted(outer);
  const inner = new AbortController();
  const running = task(inner.signal);
  const late = pause(ms, outer, inner.signal).then(() => {
    throw new PresendError("timeout", `the server did not answer within ${ms} ms`);
  });
  return Promise.race([running, late]).finally(() => inner.abort());
}

/** It rejects if `signal` is aborted, and never settles if `needless` is. */
function pause(ms: number, signal?: AbortSignal, needless?: AbortSignal): Promise<void> {
  return new Promise<void>((resolve) => {
    const clear = () => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
    };
    const end = () => {
      clear();
      resolve();
    };
    const timer = setTimeout(end, signal?.aborted ? 0 : ms);
    signal?.addEventListener("abort", end);
    needless?.addEventListener("abort", clear);
  }).then(() => throwIfAborted(signal));
}
