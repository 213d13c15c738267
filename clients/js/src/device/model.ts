// Logistic regression over hashed words, word pairs and runs of three to five characters.

import type { DeviceFile } from "./file.js";

export function score(words: string[], { bias, levels, weights }: DeviceFile["model"]): number {
  const buckets = new Set<number>();
  const add = (characters: Iterable<string>) => buckets.add(hash(characters) % weights.length);
  words.forEach((word, index) => {
    add(`=${word}`);
    if (index > 0) add(`${words[index - 1]} ${word}`);
    const padded = Array.from(` ${word} `);
    for (let length = 3; length <= 5; length++) {
      for (let end = length; end <= padded.length; end++) add(padded.slice(end - length, end));
    }
  });
  if (buckets.size === 0) return 0;
  let total = 0;
  for (const bucket of buckets) total += levels[weights.charCodeAt(bucket) - 32] ?? 0;
  return 1 / (1 + Math.exp(-bias - total / Math.sqrt(buckets.size)));
}

/** FNV-1a, over code points. */
function hash(characters: Iterable<string>): number {
  let value = 0x811c9dc5;
  for (const character of characters) {
    value = Math.imul(value ^ (character.codePointAt(0) ?? 0), 0x01000193);
  }
  return value >>> 0;
}
