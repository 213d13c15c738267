import type { CheckOptions, CheckResult } from "./types.js";

export interface TypingCheck {
  /** Call it on each change. Only the latest text is ever answered. */
  update(message: string, options?: Omit<CheckOptions, "signal" | "stage">): void;
  cancel(): void;
}

export function debounced(
  check: (message: string, options: CheckOptions) => Promise<CheckResult>,
  onResult: (result: CheckResult, message: string) => void,
  delayMs: number,
): TypingCheck {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let running: AbortController | undefined;
  const cancel = () => {
    clearTimeout(timer);
    running?.abort();
  };
  return {
    cancel,
    update(message, options) {
      cancel();
      running = new AbortController();
      const { signal } = running;
      timer = setTimeout(() => {
        check(message, { ...options, stage: "draft", signal }).then(
          (result) => signal.aborted || onResult(result, message),
          (error) => signal.aborted || Promise.reject(error),
        );
      }, delayMs);
    },
  };
}
