// Finds flag words. Wherever the server might not count one, the device doesn't.

import type { Match } from "../types.js";
import type { DeviceFile, Row } from "./file.js";
import { type Folded, fits, partsOf, type Span, tokensOf } from "./text.js";

type Found = [start: number, end: number, row: Row];

const LINK = /:\/\/|www\.|\.[a-z]{2,4}(?![a-z])/i;
// biome-ignore lint/suspicious/noControlCharactersInRegex: IRC and terminals mark colours with them
const MARKUP = /[<>[\]{}|^~\x03\x1b§]|&[^ \t-\r]/;
const NEARBY = 160;
const LONGEST_PART = 48;

export class Words {
  private readonly phrases: Map<string, Row>;
  private readonly masked: Map<string, Row>;
  private readonly wildcards: [string, Row][];
  private readonly english: Set<string>;
  private readonly openings = new Set<string>();

  constructor(
    private readonly file: Pick<
      DeviceFile,
      "phrases" | "masked" | "wildcards" | "english" | "terms" | "allowed"
    >,
    private readonly symbols: Set<string>,
  ) {
    this.phrases = new Map(Object.entries(file.phrases));
    this.masked = new Map(Object.entries(file.masked));
    this.wildcards = Object.entries(file.wildcards);
    this.english = new Set(file.english.split(" "));
    for (const key of this.phrases.keys()) {
      for (const [, end] of tokensOf(key, symbols)) this.openings.add(key.slice(0, end));
    }
  }

  find(message: string, { text, starts, ends }: Folded, tokens: Span[]): Match[] {
    const found = [...this.findPhrases(text, tokens), ...this.findMasked(text)];
    if (found.length === 0) return [];
    const isKnown = Array.from(text).every((each) => each <= "\x7f" || this.symbols.has(each));
    const isPlain = isKnown && !MARKUP.test(message);
    const isEnglish = isKnown && this.isEnglish(text);
    const unsure = partsOf(message).filter(([part]) => isUnsure(part));
    const matches: Match[] = [];
    let reached = 0;
    for (const [first, last, row] of found.sort((a, b) => a[0] - b[0] || b[1] - a[1])) {
      const [entry, start = 0, end = 0] = [this.file.terms[row[0]], starts[first], ends[last - 1]];
      if (!entry || last <= reached) continue;
      const [term, category, severity, englishOnly] = entry;
      if (englishOnly && !isEnglish) continue;
      if (unsure.some(([part, at]) => at < end && start < at + part.length)) continue;
      if (row.length > 1 && (!isPlain || this.mayBeAllowed(text, [first, last, row]))) continue;
      reached = last;
      matches.push({ term, category, severity, start, end });
    }
    return matches;
  }

  private findPhrases(text: string, tokens: Span[]): Found[] {
    const found: Found[] = [];
    tokens.forEach(([start, end], index) => {
      const word = text.slice(start, end);
      if (!this.phrases.has(word) && /^[a-z]{1,48}$/.test(word)) {
        const stretched = this.phrases.get(word.replace(/(.)\1{4,}/g, "$1$1$1$1"));
        const row = stretched ?? this.wildcards.find(([pattern]) => fits(word, pattern))?.[1];
        if (row) found.push([start, end, row]);
      }
      for (let next = index; next < tokens.length; next++) {
        const last = tokens[next]?.[1] ?? 0;
        const key = text.slice(start, last).replace(/ +/g, " ");
        if (!this.openings.has(key)) break;
        const row = this.phrases.get(key);
        if (row) found.push([start, last, row]);
      }
    });
    return found;
  }

  private findMasked(text: string): Found[] {
    return partsOf(text).flatMap(([part, at]): Found[] => {
      const [whole, opening = "", key = ""] =
        /^(["(]{0,8})([a-z0-9*@$!]{1,100}?)[.,!?")]{0,8}$/.exec(part) ?? [];
      const row = whole && this.masked.get(key);
      return row ? [[at + opening.length, at + opening.length + key.length, row]] : [];
    });
  }

  /** Stricter than the server's test, which has a far longer list of words. */
  private isEnglish(text: string): boolean {
    let [sure, unsure] = [0, 0];
    for (const word of text.match(/[a-z0-9_*@$']+/g) ?? []) {
      if (this.english.has(word)) sure++;
      else unsure += word.match(/[a-z]{2,}|[a-z]'|u/g)?.length ?? 0;
    }
    return unsure < 2 || 3 * unsure < 2 * sure;
  }

  private mayBeAllowed(text: string, [start, end, [, plain, ...numbers]]: Found): boolean {
    const before = text.slice(Math.max(start - NEARBY, 0), start);
    const after = text.slice(end, end + NEARBY);
    // So many spaces or signs could hide an allowed phrase's other words.
    const isSparse = (side: string) => side.length === NEARBY && letters(side).length < NEARBY / 2;
    if (isSparse(before) || isSparse(after)) return true;
    const views = [text.slice(start, end), plain].map((own) => letters(before + own + after));
    return numbers.some((n) => views.some((view) => fits(view, `*${this.file.allowed[n]}*`)));
  }
}

/** A link may hold a word by chance. Markup or a long run may join it to an allowed one. */
function isUnsure(part: string): boolean {
  return part.length > LONGEST_PART || LINK.test(part) || MARKUP.test(part);
}

/** Only the letters, and each digit as the letter that it usually stands for. */
function letters(text: string): string {
  return text.replace(/[^a-z0-9]/g, "").replace(/\d/g, (digit) => "oizeasgtbg".charAt(+digit));
}
