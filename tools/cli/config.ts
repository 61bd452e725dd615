import { Command } from "commander";
import { DECLARED, type StoredSettings } from "../../system/settings.js";
import { addPortOptions, passwordOption, type PortOptions, withDisplay } from "../control/port-options.js";
import { effectiveSettings, parseAssignments, settingsHelp } from "../settings.js";
import { InputError } from "../input-error.js";

function checkedKey(key: string): string {
  if (!Object.hasOwn(DECLARED, key)) throw new InputError(`there is no setting called "${key}"`);
  return key;
}

function changeOf(word: string): StoredSettings {
  if (/^[^=]+=$/.test(word)) return { [checkedKey(word.slice(0, -1))]: null };
  return word.includes("=") ? parseAssignments([word]) : {};
}

async function config(words: string[], options: PortOptions & { factoryReset?: boolean }): Promise<void> {
  const changes: StoredSettings = Object.assign({}, ...words.map(changeOf));
  const named = words.map((word) => checkedKey(word.split("=")[0].trim()));
  const stored = await withDisplay(options, async (channel) => {
    if (options.factoryReset) await channel.ask("reset");
    if (Object.keys(changes).length) await channel.ask("configure", changes);
    return channel.ask("settings");
  });
  for (const [key, value] of Object.entries(effectiveSettings(stored))) {
    if (named.length === 0 || named.includes(key)) console.log(`${key}=${value}`);
  }
}

export default addPortOptions(new Command("config"))
  .summary("read or change a display's settings")
  .description("Prints the settings that are named, or all. After a change the display restarts.")
  .argument("[setting...]", "KEY to read one, KEY=VALUE to change it, KEY= for its default")
  .option("--factory-reset", "first remove all settings, assets, stored data and the calibration")
  .addOption(passwordOption())
  .addHelpText("after", `\nSettings:\n${settingsHelp()}`)
  .addHelpText("after", "\nExample:\n  polypanel config --port /dev/ttyUSB0 protocol=topway rotation=180")
  .action(config);
