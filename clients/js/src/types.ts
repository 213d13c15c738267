import type { PresendError } from "./errors.js";
import type { components } from "./schema.js";

type Schemas = components["schemas"];

export type Verdict = Schemas["CheckAnswer"]["verdict"];
export type Match = Schemas["WordMatch"];
export type Notice = Schemas["Notice"];
export type Report = Schemas["ReportRequest"];
export type ReportAnswer = Schemas["ReportAnswer"];
export type AppealRequest = Schemas["AppealRequest"];
export type Appeal = Schemas["Appeal"];

export interface Cancellable {
  signal?: AbortSignal;
}

/** The other keys of a `/v1/check` body. */
export type CheckOptions = Omit<Schemas["CheckRequest"], "message"> & Cancellable;

export interface DeviceAnswer {
  verdict: Verdict;
  score: number;
  matches: Match[];
}

export type ServerResult = Schemas["CheckAnswer"] & { source: "server" };

/** `error` says why the server didn't answer, if it was asked. */
export type DeviceResult = DeviceAnswer & { source: "device"; error?: PresendError };

/** Nobody judged the message. Never treat this as appropriate. */
export interface Unchecked {
  verdict: "unchecked";
  source: null;
  error: PresendError;
}

export type CheckResult = ServerResult | DeviceResult | Unchecked;
