// Reads the device file. docs/device-model.md gives its format.

import { PresendError } from "../errors.js";
import type { Match } from "../types.js";

/** A term's number. Then, if allowed phrases could cover it, its plain letters and their numbers. */
export type Row = [term: number, plain?: string, ...allowed: number[]];

export interface DeviceFile {
  id: string;
  bundle: string;
  policy: string | null;
  threshold: number;
  folds: Record<string, string>;
  symbols: string;
  phrases: Record<string, Row>;
  masked: Record<string, Row>;
  wildcards: Record<string, Row>;
  terms: [term: string, category: string, severity: Match["severity"], englishOnly: boolean][];
  allowed: string[];
  english: string;
  model: { bias: number; levels: number[]; weights: string };
}

const FORMAT = 1;

export function readFile(given: Uint8Array | ArrayBuffer): DeviceFile {
  const bytes = ArrayBuffer.isView(given) ? given : new Uint8Array(given);
  const header = /^presend-device-model (\d+) (\S*)\n/.exec(ascii(bytes.subarray(0, 200)));
  if (!header) throw new PresendError("damaged_file", "this is not a presend device file");
  if (Number(header[1]) !== FORMAT) {
    const problem = `the device file has format ${header[1]}, and this library reads ${FORMAT}`;
    throw new PresendError("newer_file", `${problem}. Upgrade it`);
  }
  const body = bytes.subarray(header[0].length);
  if (crc32(body) !== Number.parseInt(header[2] ?? "", 16)) {
    throw new PresendError("damaged_file", "the device file is damaged: its checksum is wrong");
  }
  return JSON.parse(ascii(body));
}

/** React Native may have no TextDecoder. */
function ascii(bytes: Uint8Array): string {
  let text = "";
  for (let start = 0; start < bytes.length; start += 8192) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(start, start + 8192));
  }
  return text;
}

function crc32(bytes: Uint8Array): number {
  let sum = -1;
  for (let index = 0; index < bytes.length; index++) {
    sum ^= bytes[index] ?? 0;
    for (let bit = 0; bit < 8; bit++) sum = (sum >>> 1) ^ (0xedb88320 & -(sum & 1));
  }
  return ~sum >>> 0;
}
