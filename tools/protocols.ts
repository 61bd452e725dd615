import "./natives.js";
import { build, type Plugin } from "esbuild";
import { root } from "../build/paths.js";
import type { Command } from "../protocols/decoder/command.js";
import type { activeCommands } from "../protocols/decoder/decoder.js";
import type { Protocol } from "../protocols/protocol.js";
import { DECLARED, type Settings, type SettingValue } from "../system/settings.js";

export type ProtocolName = SettingValue<"protocol">;
export type Protocols = Record<ProtocolName, Protocol<unknown>>;
export type CommandsUnder = (settings: Settings) => Command<unknown>[];
type Bundle = Protocols & { activeCommands: typeof activeCommands };

const PROTOCOL_NAMES = DECLARED.protocol[1].split("|") as ProtocolName[];

/** Declarations never use what the Moddable SDK supplies; only handlers do. */
const withoutSdk: Plugin = {
  name: "without-sdk",
  setup(bundler) {
    bundler.onResolve({ filter: /^(board|modules|Resource)$/ }, ({ path }) => ({ path, namespace: "sdk" }));
    bundler.onLoad({ filter: /./, namespace: "sdk" }, () => ({ contents: "export default undefined" }));
  },
};

let loading: Promise<Bundle> | undefined;

async function load(): Promise<Bundle> {
  const exports = PROTOCOL_NAMES.map((name) => `export { default as ${name} } from "./protocols/${name}/index.ts";`);
  exports.push(`export { activeCommands } from "./protocols/decoder/decoder.ts";`);
  const { outputFiles } = await build({
    stdin: { contents: exports.join("\n"), resolveDir: root },
    bundle: true,
    write: false,
    globalName: "protocols",
    tsconfigRaw: {},
    plugins: [withoutSdk],
  });
  return new Function(`${outputFiles[0].text}; return protocols;`)();
}

/** The protocols' declarations, to be read on Node. Their handlers cannot be called here. */
export async function loadProtocols(): Promise<Protocols> {
  const bundle = await (loading ??= load());
  return Object.fromEntries(PROTOCOL_NAMES.map((name) => [name, bundle[name]])) as Protocols;
}

/** Gives the commands of a firmware that starts with some settings, in the order of their handlers. */
export async function loadCommands(): Promise<CommandsUnder> {
  const bundle = await (loading ??= load());
  return (settings) => bundle.activeCommands(bundle[settings.get("protocol")], settings);
}
