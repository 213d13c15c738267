// The client's own logic, against a scripted fetch. tests/device runs it against the real server.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { DeviceChecker, Presend } from "../dist/index.js";

const bytes = readFileSync(process.env.DEVICE_FILE);
const device = DeviceChecker.load(bytes);
const good = () => Response.json({ verdict: "appropriate" });
const hang = () => new Promise(() => {});
const down = () => Promise.reject(new TypeError("fetch failed"));
const status = (code, headers) => () =>
  Response.json({ error: { code: "why", message: "because" } }, { status: code, headers });

/** The last answer is repeated. */
function scripted(answers, options) {
  const calls = [];
  const fetch = async (url, request) => {
    calls.push({ url, ...request });
    return answers[Math.min(calls.length, answers.length) - 1]();
  };
  return [new Presend({ url: "http://127.0.0.1:1/", timeoutMs: 50, fetch, ...options }), calls];
}

test("a token goes to /app and is asked for each time, and a key doesn't", async () => {
  let count = 0;
  const [app, appCalls] = scripted([down, good], { token: async () => `t${++count}` });
  const [backend, calls] = scripted([good], { key: "k" });
  await Promise.all([app.check("hi"), backend.check("hi")]);
  assert.deepEqual(
    [...appCalls, ...calls].map((call) => [call.url, call.headers.authorization]),
    [
      ["http://127.0.0.1:1/app/v1/check", "Bearer t1"],
      ["http://127.0.0.1:1/app/v1/check", "Bearer t2"],
      ["http://127.0.0.1:1/v1/check", "Bearer k"],
    ],
  );
});

for (const [name, answer, code, attempts, fallsBack] of [
  ["no connection", down, "unreachable", 2, true],
  ["a hang", hang, "timeout", 2, true],
  ["a body that hangs", () => new Response(new ReadableStream()), "timeout", 2, true],
  ["a sign-in page", () => new Response("<html>"), "invalid_answer", 2, true],
  ["JSON with no verdict", () => Response.json({}), "invalid_answer", 2, true],
  ["503", status(503), "why", 2, true],
  ["429 with a long Retry-After", status(429, { "retry-after": "60" }), "why", 1, true],
  ["401", status(401), "why", 1, true],
  ["400", status(400), "why", 1, false],
  ["413", status(413), "why", 1, false],
]) {
  test(`${name} is never appropriate, and the device ${fallsBack ? "answers" : "doesn't"}`, async () => {
    const [client, calls] = scripted([answer]);
    const result = await client.check("hello");
    assert.deepEqual(
      [result.verdict, result.source, result.error.code, calls.length],
      ["unchecked", null, code, attempts],
    );
    const second = await scripted([answer], { device })[0].check("shit");
    assert.deepEqual(
      [second.verdict, second.source, second.error.code],
      [...(fallsBack ? ["inappropriate", "device"] : ["unchecked", null]), code],
    );
  });
}

test("a retry of a sent message has the same id", async () => {
  const [client, calls] = scripted([status(500), good]);
  assert.equal((await client.check("hi", { stage: "sent" })).source, "server");
  assert.equal(calls[0].body, calls[1].body);
  assert.ok(JSON.parse(calls[0].body).message_id);
});

test("cancelling rejects, ends the request, and is not retried", async () => {
  for (const answer of [hang, down]) {
    const [client, calls] = scripted([answer], { device, timeoutMs: 60_000 });
    const controller = new AbortController();
    const checking = client.check("hi", { signal: controller.signal });
    setTimeout(() => controller.abort());
    await assert.rejects(checking, { name: "AbortError" });
    assert.deepEqual(
      calls.map((call) => call.signal.aborted),
      [true],
    );
  }
});

test("while typing, only the last text is sent, and a late answer is dropped", async () => {
  const seen = [];
  await new Promise((resolve) => {
    const overtaken = () => {
      typing.update("abcd");
      return good();
    };
    const [client, calls] = scripted([overtaken, good], { timeoutMs: 60_000 });
    const typing = client.whileTyping((_, message) => {
      seen.push(message, ...calls.map((call) => JSON.parse(call.body).message));
      resolve();
    }, 5);
    for (const text of ["a", "ab", "abc"]) typing.update(text);
  });
  assert.deepEqual(seen, ["abcd", "abc", "abcd"]);
});

test("in device-only mode, the only request is for the file", async () => {
  const [client, calls] = scripted([() => new Response(bytes)], { deviceOnly: true });
  assert.equal((await client.check("secret")).error.code, "no_device");
  await client.refreshDevice();
  assert.equal((await client.check("secret")).source, "device");
  assert.equal((await client.check("secret", { policy: "strict" })).verdict, "unchecked");
  assert.equal((await client.check("é".repeat(10_241))).error.code, "message_too_long");
  await assert.rejects(client.report({ message: "secret" }), { code: "device_only" });
  await assert.rejects(client.appeal({ reason: "secret" }), { code: "device_only" });
  assert.deepEqual(
    calls.map((call) => [call.url, call.body]),
    [["http://127.0.0.1:1/v1/device-model", undefined]],
  );
});

test("a damaged or newer file is refused with its cause, and the last good one is kept", async () => {
  const text = bytes.toString();
  for (const [file, code, message] of [
    [text.slice(0, -1), "damaged_file", /checksum/],
    [text.replace('"shit"', '"shot"'), "damaged_file", /checksum/],
    ["", "damaged_file", /not a presend device file/],
    [text.replace("model 1 ", "model 2 "), "newer_file", /format 2/],
  ]) {
    const [client] = scripted([() => new Response(file)], { device });
    await assert.rejects(client.refreshDevice(), { code, message });
    assert.equal(client.device, device);
  }
});
