import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { DeviceChecker } from "../dist/index.js";

const device = DeviceChecker.load(readFileSync(process.env.DEVICE_FILE));

for (const { message, verdict, matches } of JSON.parse(readFileSync("test/conformance.json"))) {
  test(JSON.stringify(message), () => {
    const found = device.check(message);
    assert.deepEqual(
      found.matches.map(({ term, start, end }) => [term, start, end]),
      matches,
    );
    if (verdict) assert.equal(found.verdict, verdict);
  });
}
