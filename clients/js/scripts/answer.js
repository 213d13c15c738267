// Reads a JSON array of messages, and prints the device's answers and both libraries' times.
// Usage: node scripts/answer.js DEVICE_FILE < messages.json

import { readFileSync } from "node:fs";
import { englishDataset, englishRecommendedTransformers, RegExpMatcher } from "obscenity";
import { DeviceChecker } from "../dist/index.js";

const messages = JSON.parse(readFileSync(0, "utf8"));
const peer = new RegExpMatcher({ ...englishDataset.build(), ...englishRecommendedTransformers });

function timed(task) {
  const began = performance.now();
  return [task(), performance.now() - began];
}

const [device, loadMs] = timed(() => DeviceChecker.load(readFileSync(process.argv[2])));
const ours = messages.map((message) => timed(() => device.check(message)));
const theirs = messages.map((message) => timed(() => peer.getAllMatches(message).length > 0));
console.log(JSON.stringify({ loadMs, ours, theirs }));
