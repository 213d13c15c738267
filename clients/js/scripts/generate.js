// Writes the types from a server's OpenAPI description, and the chat page's copy of the library.
// Usage: npm run generate -- URL [--check]

import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import openapiTS, { astToString } from "openapi-typescript";

const [url, option] = process.argv.slice(2);
const NOTE = "// Written by `npm run generate`. Don't edit it.";
const USED = [
  "CheckRequest",
  "CheckAnswer",
  "ReportRequest",
  "ReportAnswer",
  "AppealRequest",
  "Appeals",
];

if (!url) throw new Error("name a running server: npm run generate -- http://127.0.0.1:8080");
const description = await (await fetch(`${url}/openapi.json`)).json();
const schemas = {};
// The loop also reaches the names that it adds.
for (const name of USED) {
  schemas[name] = description.components.schemas[name];
  for (const [, inner] of JSON.stringify(schemas[name]).matchAll(/schemas\/(\w+)/g)) {
    if (!USED.includes(inner)) USED.push(inner);
  }
}
const ours = { openapi: description.openapi, info: description.info, components: { schemas } };
const types = astToString(await openapiTS(ours, { defaultNonNullable: false, alphabetize: true }));
const library = buildSync({
  entryPoints: ["src/index.ts"],
  bundle: true,
  minify: true,
  target: "es2020",
  format: "esm",
  write: false,
}).outputFiles[0].text;

for (const [path, text] of [
  ["src/schema.ts", types],
  ["../../examples/chat/presend.js", library],
]) {
  if (option !== "--check") writeFileSync(path, `${NOTE}\n${text}`);
  else if (readFileSync(path, "utf8").replaceAll("\r\n", "\n") !== `${NOTE}\n${text}`) {
    console.error(`${path} is out of date. Run: npm run generate -- URL`);
    process.exitCode = 1;
  }
}
