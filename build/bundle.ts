import { readFile } from "node:fs/promises";
import path from "node:path";
import { build, type Plugin } from "esbuild";
import type { FirmwareOptions } from "./firmware.js";
import { root } from "./paths.js";

/** Stands in for the modules of the Moddable SDK that the firmware uses. */
function sdkModules(board: unknown): Plugin {
  const generated: Record<string, string> = {
    board: `export default ${JSON.stringify(board)}`,
    modules: "export default undefined",
    Resource: `const open = native("xs_host_resource"); export default class { constructor(name) { return open(name) } }`,
  };
  return {
    name: "sdk-modules",
    setup(bundler) {
      bundler.onResolve({ filter: /^(board|modules|Resource)$/ }, (args) => ({ path: args.path, namespace: "sdk" }));
      bundler.onLoad({ filter: /./, namespace: "sdk" }, (args) => ({ contents: generated[args.path] }));
      // As a dynamic import, a module gets a chunk of its own; `asFunction` makes the call synchronous again.
      bundler.onLoad({ filter: /\.ts$/ }, async (args) => ({
        loader: "ts",
        contents: (await readFile(args.path, "utf8")).replace(
          /Modules\.importNow\(\s*"([^"]+)",?\s*\)/g,
          (_, name: string) => `import(${JSON.stringify(path.join(root, `${name}.ts`))})`,
        ),
      }));
    },
  };
}

/** Turns `a as b,c` into `a:b,c`, or with `reversed` into `b:a,c`. */
function asProperties(bindings: string, reversed: boolean): string {
  return bindings.replace(/([\w$]+) as ([\w$]+)/g, reversed ? "$2:$1" : "$1:$2");
}

/** Rewrites a minified ES module as a function that returns its exports. That takes less RAM than an XS module. */
function asFunction(code: string, indexOf: (file: string) => number): string {
  const body = code
    .replace(/import\{([^}]*)\}from"([^"]+)";/g, (_, bindings: string, file: string) => {
      return `var{${asProperties(bindings, false)}}=$shared(${indexOf(file)});`;
    })
    .replace(/import"[^"]+";/g, (statement) => `$shared(${indexOf(statement.slice(7, -2))});`)
    .replace(/import\("([^"]+)"\)/g, (_, file: string) => `$fresh(${indexOf(file)}).default`)
    .replace(/export\{([^}]*)\};\s*$/, (_, bindings: string) => `return{${asProperties(bindings, true)}}`);
  if (body.includes(".importNow(")) throw new Error("Modules.importNow needs a literal name");
  return `(($shared,$fresh)=>{${body}})`;
}

/** Script 0. Shared chunks run once and stay; a module loaded on demand is collected when its user lets go of it. */
function loader(entry: number): string {
  return `((run, exported) => {
    const fresh = (index) => run(index)(shared, fresh);
    const shared = (index) => (exported[index] ??= fresh(index) ?? true);
    fresh(${entry})?.default?.();
  })(native("xs_host_run_script"), [])`;
}

/** The firmware as numbered scripts: the loader, then a chunk for each module loaded on demand and for what they share. */
export async function bundle({ board, entry = "main.ts" }: FirmwareOptions): Promise<string[]> {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: { entry: path.resolve(root, entry) },
    outdir: "scripts",
    chunkNames: "[hash]",
    write: false,
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    minify: true,
    legalComments: "none",
    logLevel: "silent",
    pure: ["native"],
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: true, verbatimModuleSyntax: true } },
    plugins: [sdkModules(board)],
  });
  const names = outputFiles.map((file) => path.basename(file.path));
  const indexOf = (file: string): number => 1 + names.indexOf(path.basename(file));
  return [loader(indexOf("entry.js")), ...outputFiles.map((file) => asFunction(file.text, indexOf))];
}
