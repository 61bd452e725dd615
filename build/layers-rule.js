// An ESLint rule: imports follow the way of a byte, which docs/architecture.md draws.
import path from "node:path";

const root = path.join(import.meta.dirname, "..");

const SHARED = ["graphics", "storage", "services"];
const FIRMWARE = [...SHARED, "device", "drivers", "decoder", "loader", "protocol"];
const TOOLS = [...FIRMWARE, "build", "models", "page", "tools"];
const SDK = /^(modules|Resource)$/;
const SDK_AND_BOARD = /^(modules|Resource|board|board-file)$/;
const ANY = /./;

/** A file belongs to the first layer that matches its path. It may import its own layer, and what `uses` names. */
const LAYERS = [
  {
    name: "protocol",
    files: /^protocols\/(?!decoder\/)[^/]+\//,
    uses: [...SHARED, "device", "decoder"],
    packages: SDK,
  },
  { name: "loader", files: /^protocols\/load\./, uses: ["services", "decoder", "protocol"], packages: SDK },
  { name: "decoder", files: /^protocols\//, uses: [...SHARED, "device"], packages: SDK },
  {
    name: "device",
    files: /^(main\.|system\/(device\.|control\/))/,
    uses: [...SHARED, "drivers", "decoder", "loader"],
    packages: SDK_AND_BOARD,
  },
  { name: "services", files: /^system\//, uses: ["storage"], packages: SDK },
  { name: "drivers", files: /^drivers\//, uses: SHARED, packages: SDK_AND_BOARD },
  { name: "graphics", files: /^graphics\//, uses: ["storage", "services"], packages: SDK },
  { name: "storage", files: /^storage\//, uses: ["services"], packages: SDK },
  { name: "build", files: /^build\//, uses: ["drivers"], packages: ANY },
  { name: "models", files: /^tools\/models\//, uses: ["drivers"], packages: ANY },
  { name: "page", files: /^tools\/simulator\/page\//, uses: [] },
  { name: "tools", files: /^(tools|fonts)\//, uses: TOOLS, packages: ANY },
];

/** `folder` is the part of the path that matched, which tells one protocol from another. */
function layerOf(file) {
  const name = path.relative(root, file).replaceAll(path.sep, "/");
  const layer = LAYERS.find(({ files }) => files.test(name));
  return layer && { ...layer, folder: layer.files.exec(name)[0] };
}

function mayUse(from, to) {
  if (from.name === "protocol" && to?.name === "protocol") return from.folder === to.folder;
  return from.name === to?.name || from.uses.includes(to?.name);
}

export default {
  meta: { messages: { against: 'The layer "{{layer}}" may not import "{{name}}"; see build/layers-rule.js.' } },
  create(context) {
    const from = layerOf(context.filename);
    if (!from) return {};

    const folder = path.dirname(context.filename);
    const check = (node) => {
      const name = node.value;
      // The Moddable SDK names a module by its path from the root, without the extension.
      const relative = name.startsWith(".");
      const to = layerOf(relative ? path.resolve(folder, name) : path.resolve(root, `${name}.ts`));
      if (relative || to ? mayUse(from, to) : from.packages?.test(name)) return;
      context.report({ node, messageId: "against", data: { layer: from.name, name } });
    };
    return {
      ":matches(ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration) > Literal.source": check,
      ":matches(ImportExpression, TSImportType) > Literal.source": check,
      "CallExpression[callee.property.name='importNow'] > Literal": check,
    };
  },
};
