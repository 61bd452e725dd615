import path from "node:path";
import { WARNINGS_AS_ERRORS, type Unit } from "./compile.js";
import { root } from "./paths.js";
import { vendor } from "./vendor.js";

const HOST = path.join(root, "build/xs");
const PLATFORM = path.join(HOST, "platform.h");

const SHARED = ["BigInt", "Common", "dtoa", "re"];
const PARSER = ["Code", "Lexical", "Scope", "Script", "SourceMap", "Syntaxical", "Tree"];
// prettier-ignore
const MACHINE = [
  "All", "API", "Arguments", "Array", "Atomics", "Boolean", "DataView", "Date", "Debug", "Defaults", "Error",
  "Function", "Generator", "Global", "JSON", "MapSet", "Math", "mc", "Memory", "Module", "Number", "Object",
  "Platforms", "Promise", "Property", "Proxy", "RegExp", "Run", "String", "Symbol", "Type",
];

/** Built-in objects that firmware does without, to save their RAM. */
const LEFT_OUT = ["Atomics", "Date", "MapSet", "Module", "Promise", "Proxy", "RegExp"];

/** The engine's sources stay as published; build/xs/machine.c steps in where these flags rename a symbol. */
const FILE_FLAGS: Record<string, string[]> = {
  API: [...LEFT_OUT.map((name) => `-DfxBuild${name}=fxBuildNothing`), "-O2"],
  Defaults: ["-DgxDefaults=gxFullDefaults"],
  Memory: ["-O2"],
  Property: [
    "-DfxNextHostFunctionProperty=fxAddHostFunctionProperty",
    "-DfxNextHostAccessorProperty=fxAddHostAccessorProperty",
    "-DfxNewGrowableChunk=fxNewClearedChunk",
    "-O2",
  ],
  Run: ["-O2"],
};

export interface Engine {
  /** The interpreter and the built-in objects. */
  machine: Unit[];
  /** The parser, which runs at build time only. */
  parser: Unit[];
  /** Makes a unit of one of our own files. */
  ours(file: string, ...flags: string[]): Unit;
}

export async function engine(): Promise<Engine> {
  const xs = await vendor("xs");
  const common = [
    "-std=gnu11",
    "-fno-strict-aliasing",
    "-fwrapv",
    "-ffunction-sections",
    "-fdata-sections",
    "-DINCLUDE_XSPLATFORM",
    '-DXSPLATFORM="platform.h"',
    `-I${HOST}`,
    ...["includes", "platforms", "sources"].flatMap((folder) => ["-isystem", path.join(xs, folder)]),
  ];
  const theirs = (name: string, flags: string[]): Unit => ({
    file: path.join(xs, "sources", `xs${name}.c`),
    flags: [...common, "-w", ...flags],
    dependsOn: [PLATFORM],
  });
  return {
    machine: [...SHARED, ...MACHINE].map((name) => theirs(name, ["-DmxRun=1", ...(FILE_FLAGS[name] ?? [])])),
    parser: [...SHARED, ...PARSER].map((name) => theirs(name, ["-DmxParse=1", "-DmxCompile=1"])),
    ours: (file, ...flags) => ({
      file: path.resolve(root, file),
      flags: [...common, ...WARNINGS_AS_ERRORS, "-Wno-unused-parameter", ...flags],
      dependsOn: [PLATFORM, path.join(HOST, "image.h")],
    }),
  };
}
