#!/usr/bin/env node
import { register } from "tsx/esm/api";

// The package's own options, whatever tsconfig.json the user's folder holds.
register({ tsconfig: false });
const { main } = await import("./main.ts");
await main(process.argv.slice(2));
