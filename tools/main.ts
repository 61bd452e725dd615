import "./natives.js";
import { readdirSync, readFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { printNote } from "./terminal.js";
import { InputError } from "./input-error.js";

const FAILED = 1;
const WRONG_CALL = 2;

const subcommands = readdirSync(new URL("cli", import.meta.url))
  .filter((file) => file.endsWith(".ts"))
  .map((file) => file.slice(0, -".ts".length));

async function program(wanted: string): Promise<Command> {
  const { version, description } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  const polypanel = new Command("polypanel")
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text) => complain(text.replace(/^error: /, "").replace(/\n(?=.)/g, " ")) });
  // Only help and suggestions need them all.
  for (const name of subcommands.includes(wanted) ? [wanted] : subcommands) {
    const subcommand: Command = (await import(`./cli/${name}.js`)).default;
    polypanel.addCommand(subcommand.copyInheritedSettings(polypanel));
  }
  return polypanel;
}

function complain(message: string): void {
  printNote(message.trim());
}

export async function main(words: string[]): Promise<void> {
  // A reader that has seen enough, such as `head`, is no fault.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") complain(error.message);
    process.exit(error.code === "EPIPE" ? undefined : FAILED);
  });
  try {
    await (await program(words[0])).parseAsync(words, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode && WRONG_CALL;
      return;
    }
    if (process.env.POLYPANEL_DEBUG) console.error(error);
    else complain(error instanceof Error ? error.message : String(error));
    process.exitCode = error instanceof InputError ? WRONG_CALL : FAILED;
  }
}
