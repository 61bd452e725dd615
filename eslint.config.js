import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const protocols = ["digole", "clever", "topway", "dwin"];
const hostSide = ["**/tools/**", "**/build/**", "**/host-test/**", "node:*"];

/** Imports follow the way of a byte; docs/architecture.md draws it. */
function mayNotImport(files, group) {
  const patterns = [{ group: [...hostSide, ...group], message: "This import points against the layers." }];
  return { files, rules: { "no-restricted-imports": ["error", { patterns }] } };
}

export default defineConfig(
  { ignores: ["dist"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: "error",
      "no-undef": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  {
    files: ["**/*.ts"],
    ignores: ["host-test/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["host-test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  mayNotImport(["main.ts", "system/**", "protocols/**"], []),
  mayNotImport(["graphics/**", "drivers/**"], ["**/protocols/**"]),
  mayNotImport(["storage/**"], ["**/protocols/**", "**/graphics/**"]),
  ...protocols.map((name) =>
    mayNotImport(
      [`protocols/${name}/**`],
      ["**/drivers/**", ...protocols.filter((other) => other !== name).map((other) => `**/${other}/**`)],
    ),
  ),
);
