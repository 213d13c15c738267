export type Span = [start: number, end: number];

export interface Folded {
  text: string;
  /** For each UTF-16 unit of the text, its range in the message. */
  starts: number[];
  ends: number[];
}

export function fold(message: string, table: Map<string, string>): Folded {
  const folded: Folded = { text: "", starts: [], ends: [] };
  let offset = 0;
  for (const character of message) {
    const plain = table.get(character) ?? character;
    folded.text += plain;
    for (let unit = 0; unit < plain.length; unit++) {
      folded.starts.push(offset);
      folded.ends.push(offset + character.length);
    }
    offset += character.length;
  }
  return folded;
}

/** A character that the tables don't know stays in its word, which then matches nothing. */
export function tokensOf(text: string, symbols: Set<string>): Span[] {
  const tokens: Span[] = [];
  let [start, index] = [-1, 0];
  for (const character of `${text} `) {
    const isSymbol = symbols.has(character);
    if (!isSymbol && (character > "\x7f" || /[a-z0-9]/i.test(character))) {
      if (start < 0) start = index;
    } else {
      if (start >= 0) tokens.push([start, index]);
      if (isSymbol) tokens.push([index, index + character.length]);
      start = -1;
    }
    index += character.length;
  }
  return tokens;
}

/** What lies between spaces and line ends. */
export function partsOf(text: string): [part: string, start: number][] {
  return Array.from(text.matchAll(/[^ \n]+/g), (found) => [found[0], found.index ?? 0]);
}

/** Whether the whole text fits a pattern with at least one `*`. It never backtracks. */
export function fits(text: string, pattern: string): boolean {
  const [first = "", ...middle] = pattern.split("*");
  const last = middle.pop() ?? "";
  let position = first.length;
  for (const part of middle) {
    const found = text.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return text.startsWith(first) && text.endsWith(last) && position <= text.length - last.length;
}
