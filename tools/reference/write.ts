import { writeFileSync } from "node:fs";
import path from "node:path";
import { root } from "../../build/paths.js";
import { referencePages } from "./pages.js";

for (const [file, text] of await referencePages()) writeFileSync(path.join(root, file), text);
