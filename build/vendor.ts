import { createHash } from "node:crypto";
import { mkdir, readFile } from "node:fs/promises";
import path from "node:path";
import { cached } from "./cache.js";
import { execute } from "./execute.js";

// These are wanted for their C sources alone. As dependencies they would bring install scripts that run for minutes.
const PACKAGES = {
  xs: {
    name: "@agoric/xsnap",
    version: "0.15.0",
    sha512: "ZBm4DZxbtfacxMHVVdJjZi0Y8zOxN77vpu1WwI5RWfPkaRh0aHkz/dVdTGKXalDNzWfz183lljKxlxl3/h0n+A==",
    folder: "moddable/xs",
  },
  "pico-sdk": {
    name: "@xpack-3rd-party/raspberrypi-pico-sdk",
    version: "2.3.0-5",
    sha512: "CC8w2sQoXd1CKwdTEcc9Y2y8n+DPakNBPZQJmPix2Z5GHibPQqr0kfJsO9UKCMVAP6V+0YgfzO833DBiaI/3PQ==",
    folder: ".",
  },
};

/** The folder that holds a third party's sources, taken from npm the first time. */
export async function vendor(which: keyof typeof PACKAGES): Promise<string> {
  const { name, version, sha512, folder } = PACKAGES[which];
  const unpacked = await cached(`vendor/${which}-${version}`, async (output) => {
    const workshop = path.dirname(output);
    const args = ["pack", "--loglevel=error", "--prefer-offline", "--json", "--dry-run=false", `${name}@${version}`];
    const [{ filename }] = JSON.parse(await execute("npm", args, workshop)) as { filename: string }[];
    const archive = path.join(workshop, filename);
    const hash = createHash("sha512").update(await readFile(archive));
    if (hash.digest("base64") !== sha512) throw new Error(`${name}@${version} does not have the expected checksum`);
    await mkdir(output);
    await execute("tar", ["-xzf", archive, "-C", output, "--strip-components=1"]);
  });
  return path.join(unpacked, folder);
}
