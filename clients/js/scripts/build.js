// One file for `import`, and one for `require`.

import { rmSync } from "node:fs";
import { buildSync } from "esbuild";

rmSync("dist", { recursive: true, force: true });
for (const [format, outfile] of [
  ["esm", "dist/index.js"],
  ["cjs", "dist/index.cjs"],
]) {
  buildSync({ entryPoints: ["src/index.ts"], bundle: true, target: "es2020", format, outfile });
}
