// Formats all our C, or with --check lists the files that differ.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { format } from "@wasm-fmt/clang-format";
import { execute } from "./execute.js";
import { root } from "./paths.js";

const style = readFileSync(path.join(root, ".clang-format"), "utf8");
const listing = await execute("git", ["ls-files", "--cached", "--others", "--exclude-standard", "*.[ch]"], root);
for (const file of listing.trim().split("\n")) {
  const text = readFileSync(path.join(root, file), "utf8");
  const formatted = format(text, file, style);
  if (formatted === text) continue;
  if (process.argv.includes("--check")) {
    console.error(`${file} is not formatted; run: npm run format`);
    process.exitCode = 1;
  } else {
    writeFileSync(path.join(root, file), formatted);
  }
}
