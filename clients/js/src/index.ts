export { Presend, type PresendOptions } from "./client.js";
export { DeviceChecker } from "./device/checker.js";
export { PresendError } from "./errors.js";
export type * from "./types.js";
export type { TypingCheck } from "./typing.js";
