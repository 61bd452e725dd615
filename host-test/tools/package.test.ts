import assert from "node:assert/strict";
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { execute } from "../../build/execute.js";
import { filesUnder, root } from "../../build/paths.js";
import { polypanel, scratchFolder } from "../support/command-line.js";
import { pyserial, startSimulator } from "../support/simulator.js";

// The installed copies find this checkout's builds in the cache, which names them by their inputs.
describe("the package", () => {
  const at = scratchFolder();

  async function tarball(): Promise<string> {
    const packing = ["pack", "--json", "--dry-run=false", "--pack-destination", at()];
    return at(JSON.parse(await execute("npm", packing, root))[0].filename);
  }

  /** Of the working tree, so that the test sees what is not yet committed. */
  async function gitUrl(): Promise<string> {
    const repository = at("repository");
    for (const name of readdirSync(root).filter((name) => ![".git", "node_modules", "dist"].includes(name))) {
      cpSync(path.join(root, name), path.join(repository, name), { recursive: true });
    }
    const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
    for (const words of [["init"], ["add", "."], [...identity, "commit", "--no-verify", "-m", "Test"]]) {
      await execute("git", words, repository);
    }
    return `git+${pathToFileURL(repository)}`;
  }

  for (const [name, source] of Object.entries({ tarball, "git URL": gitUrl })) {
    it(`runs, simulates and builds firmware when installed from a ${name}`, async () => {
      const cwd = at(`user of a ${name}`);
      mkdirSync(cwd);
      writeFileSync(path.join(cwd, "package.json"), "{}");
      // The user's own TypeScript project is none of the package's business.
      writeFileSync(path.join(cwd, "tsconfig.json"), '{ "extends": "./missing.json" }');
      await execute("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", await source()], cwd);
      const bin = path.join(cwd, "node_modules/.bin/polypanel");
      const contents = () => filesUnder(path.join(cwd, "node_modules/polypanel"));
      const installed = contents();

      const input = `"WREP" 00 00 00 01 5a "RDEP" 00 00 00 01`;
      const run = await polypanel(["run", "--json"], { bin, cwd, input });
      assert.deepEqual([run.status, run.stderr], [0, ""]);
      assert.equal(JSON.parse(run.stdout).reply, "5a");

      // Clever's demo has pictures and fonts, so it needs the libraries that pack them.
      const simulator = await startSimulator(path.join(cwd, "tty"), ["--protocol", "clever"], { bin, cwd });
      try {
        assert.equal((await fetch(`${simulator.page}page.js`)).status, 200);
        const badChecksum = Buffer.from("010f02043201000000000000" + "0a000d", "hex");
        assert.deepEqual(await pyserial(simulator.serial, badChecksum, 1), Buffer.of(0x15));
      } finally {
        assert.equal(await simulator.stop(), 0);
      }

      const firmware = await polypanel(["firmware", "--output", "display.uf2"], { bin, cwd });
      assert.equal(firmware.status, 0, firmware.stderr);
      assert.equal(readFileSync(path.join(cwd, "display.uf2")).toString("latin1", 0, 4), "UF2\n");
      assert.deepEqual(contents(), installed);
    });
  }
});
