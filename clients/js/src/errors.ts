/** `code` is the server's, or one of those in docs/typescript.md. */
export class PresendError extends Error {
  override name = "PresendError";

  constructor(
    readonly code: string,
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

export function throwIfAborted(signal?: AbortSignal): void {
  if (!signal?.aborted) return;
  // React Native's signals have no reason.
  throw signal.reason ?? Object.assign(new Error("the call was cancelled"), { name: "AbortError" });
}
