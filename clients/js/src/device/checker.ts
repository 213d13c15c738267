import { PresendError } from "../errors.js";
import type { DeviceAnswer } from "../types.js";
import { type DeviceFile, readFile } from "./file.js";
import { score } from "./model.js";
import { fold, tokensOf } from "./text.js";
import { Words } from "./words.js";

const MOST_BYTES = 20_480;

/** Checks a message on the device, with a file from `presend device-model`. */
export class DeviceChecker {
  /** The file's ETag, without its quotes. */
  readonly id: string;
  readonly bundle: string;
  readonly policy: string | null;
  private readonly folds: Map<string, string>;
  private readonly symbols: Set<string>;
  private readonly words: Words;

  private constructor(private readonly file: DeviceFile) {
    [this.id, this.bundle, this.policy] = [file.id, file.bundle, file.policy];
    this.folds = new Map(Object.entries(file.folds));
    this.symbols = new Set(file.symbols);
    this.words = new Words(file, this.symbols);
  }

  /** Throws a PresendError if the file is damaged, or newer than this library. */
  static load(bytes: Uint8Array | ArrayBuffer): DeviceChecker {
    return new DeviceChecker(readFile(bytes));
  }

  /** Throws a PresendError for a message that the server would refuse. */
  check(message: string): DeviceAnswer {
    if (typeof message !== "string") {
      throw new PresendError("invalid_request", "the message must be a string");
    }
    if (message.length > MOST_BYTES || utf8Length(message) > MOST_BYTES) {
      throw new PresendError(
        "message_too_long",
        `the message is over ${MOST_BYTES} bytes of UTF-8`,
      );
    }
    const folded = fold(message, this.folds);
    const tokens = tokensOf(folded.text, this.symbols);
    const risk = score(
      tokens.map((span) => folded.text.slice(...span)),
      this.file.model,
    );
    const matches = this.words.find(message, folded, tokens);
    const doubt = risk >= this.file.threshold ? "potentially_inappropriate" : "appropriate";
    return { verdict: matches.length > 0 ? "inappropriate" : doubt, score: risk, matches };
  }
}

function utf8Length(text: string): number {
  let length = 0;
  for (const each of text) {
    length += each.length > 1 ? 4 : each <= "\x7f" ? 1 : each <= "\u07ff" ? 2 : 3;
  }
  return length;
}
