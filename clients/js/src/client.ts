import { DeviceChecker } from "./device/checker.js";
import { PresendError, throwIfAborted } from "./errors.js";
import { type Call, type Connection, mayPass, send } from "./transport.js";
import type {
  Appeal,
  AppealRequest,
  Cancellable,
  CheckOptions,
  CheckResult,
  Report,
  ReportAnswer,
  ServerResult,
} from "./types.js";
import { debounced, type TypingCheck } from "./typing.js";

export interface PresendOptions extends Connection {
  /** Answers when the server can't: a checker, or the bytes of a device file. */
  device?: DeviceChecker | Uint8Array | ArrayBuffer;
  /** Never send any text. For end-to-end encrypted chat. */
  deviceOnly?: boolean;
}

const VERDICTS = ["appropriate", "potentially_inappropriate", "inappropriate"];
const DOWNLOAD_MS = 30_000;

export class Presend {
  /** The last good device file's checker. */
  device: DeviceChecker | undefined;
  private readonly options: PresendOptions;

  constructor(options: PresendOptions) {
    const { url, token, key, timeoutMs = 1, device, deviceOnly } = options;
    if (token && key) throw new TypeError("give a token or a key, not both");
    if (!url && !device) throw new TypeError("give a url, a device, or both");
    if (!(timeoutMs > 0 && timeoutMs < 2 ** 31)) throw new TypeError("timeoutMs must be above 0");
    this.options = { ...options, device: undefined, deviceOnly: deviceOnly || !url };
    this.device = device && ("check" in device ? device : DeviceChecker.load(device));
  }

  /** A failure gives the device's answer, or "unchecked". It rejects only if it is cancelled. */
  async check(message: string, { signal, ...fields }: CheckOptions = {}): Promise<CheckResult> {
    throwIfAborted(signal);
    if (this.options.deviceOnly) return this.onDevice(message, fields.policy);
    // With an id, a retry is recorded once.
    if (fields.stage === "sent") fields.message_id ??= randomId();
    try {
      return await this.call({
        path: "/v1/check",
        body: { ...fields, message },
        signal,
        read: verdictOf,
      });
    } catch (error) {
      throwIfAborted(signal);
      if (!(error instanceof PresendError)) throw error;
      const isOutage = mayPass(error) || error.status === 401;
      return isOutage ? this.onDevice(message, fields.policy, error) : unchecked(error);
    }
  }

  /** Checks a draft once the typing has paused. */
  whileTyping(
    onResult: (result: CheckResult, message: string) => void,
    delayMs = 400,
  ): TypingCheck {
    return debounced((message, options) => this.check(message, options), onResult, delayMs);
  }

  /** Gives a new file's bytes, to store for the next start, or null if ours is the latest. */
  async refreshDevice(options: Cancellable & { policy?: string } = {}): Promise<Uint8Array | null> {
    const policy = options.policy ?? this.device?.policy;
    const bytes = await this.call({
      path: `/v1/device-model${policy ? `?policy=${encodeURIComponent(policy)}` : ""}`,
      headers: this.device && { "if-none-match": `"${this.device.id}"` },
      timeoutMs: DOWNLOAD_MS,
      signal: options.signal,
      read: async (answer) =>
        answer.status === 304 ? null : new Uint8Array(await answer.arrayBuffer()),
    });
    if (bytes) this.device = DeviceChecker.load(bytes);
    return bytes;
  }

  /** It needs a backend's key. */
  report(report: Report, { signal }: Cancellable = {}): Promise<ReportAnswer> {
    return this.call({
      path: "/v1/reports",
      body: report,
      signal,
      read: (answer) => answer.json(),
    });
  }

  appeal(appeal: AppealRequest, { signal }: Cancellable = {}): Promise<Appeal> {
    return this.call({
      path: "/v1/appeals",
      body: appeal,
      signal,
      read: (answer) => answer.json(),
    });
  }

  private async call<Answer>(call: Call<Answer>): Promise<Answer> {
    // Every request comes through here, and only a body can hold text.
    if (!this.options.url || (this.options.deviceOnly && call.body)) {
      throw new PresendError("device_only", "this client is set to send nothing to a server");
    }
    return send(this.options, call);
  }

  private onDevice(message: string, policy?: string | null, error?: PresendError): CheckResult {
    const { device } = this;
    if (!device || (policy != null && policy !== device.policy)) {
      const cause = device ? "the device file is for another policy" : "no device file is loaded";
      return unchecked(error ?? new PresendError("no_device", cause));
    }
    try {
      return { ...device.check(message), source: "device", ...(error && { error }) };
    } catch (refusal) {
      if (refusal instanceof PresendError) return unchecked(refusal);
      throw refusal;
    }
  }
}

async function verdictOf(response: Response): Promise<ServerResult> {
  const answer = await response.json();
  if (!VERDICTS.includes(answer.verdict)) throw new Error("no verdict");
  return { ...answer, source: "server" };
}

function unchecked(error: PresendError): CheckResult {
  return { verdict: "unchecked", source: null, error };
}

function randomId(): string {
  return Date.now().toString(36) + Math.random().toString(36).slice(2);
}
