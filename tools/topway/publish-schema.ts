import { writeFileSync } from "node:fs";
import { jsonSchema } from "./schema.js";

writeFileSync(
  new URL("../../docs/topway-project.schema.json", import.meta.url),
  `${JSON.stringify(jsonSchema(), null, 2)}\n`,
);
