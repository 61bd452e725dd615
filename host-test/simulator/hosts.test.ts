// The shell and Python hosts of examples/hosts, as a user runs them against the simulator.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { promisify } from "node:util";
import { WebSocket } from "ws";
import { root } from "../../build/paths.js";
import type { LogEntry } from "../../tools/simulator/page/messages.js";
import { scratchFolder } from "../support/command-line.js";
import { eventually, findPython, startSimulator } from "../support/simulator.js";

const THERMOSTAT = path.join(root, "examples/topway-thermostat/assets");
/** The thermostat's + key, which raises its target from 21.5 by 0.5. */
const FINGER = { x: 153, y: 236 };
const TOUCHED = /^touch at 15[234] 23[567]\n$/;

const HOSTS = [
  { protocol: "digole", codes: "CL SC FR SF ETP TT", prints: TOUCHED },
  { protocol: "clever", codes: "36 35 31", prints: TOUCHED },
  { protocol: "topway", codes: "42 3D", prints: /^VP 080000 is now 220\n$/, words: ["--assets", THERMOSTAT] },
  { protocol: "dwin", codes: "40 52 5B 6F", prints: TOUCHED },
];

/** Takes the page's place, and gathers the log. */
async function watch(page: string) {
  const socket = new WebSocket(`${page.replace("http", "ws")}live`);
  const tell = (message: object) => socket.send(JSON.stringify(message));
  const log: LogEntry[] = [];
  const replies: string[] = [];
  socket.on("message", (data, isBinary) => {
    if (isBinary) return;
    for (const entry of JSON.parse(String(data)).entries) {
      if (entry.kind === "reply") replies.push(entry.text);
      else if (entry.kind !== "note") log.push(entry);
    }
    tell({ type: "shown" });
  });
  await once(socket, "open");
  return { log, replies, tell };
}

describe("the example hosts", () => {
  const at = scratchFolder();

  for (const { protocol, codes, prints, words = [] } of HOSTS) {
    it(`greet a ${protocol} display alike from shell and Python, and hear a touch`, async () => {
      const simulator = await startSimulator(at(protocol), ["--protocol", protocol, "--no-demo", ...words]);
      const run = (program: string, file: string) =>
        promisify(execFile)(program, [path.join(root, "examples/hosts", protocol, file), simulator.serial]);
      try {
        const { log, replies, tell } = await watch(simulator.page);
        const greeting = async () => {
          const count = codes.split(" ").length;
          await eventually(
            () =>
              log
                .slice(0, count)
                .map(({ code, text }) => code ?? text)
                .join(" "),
            codes,
          );
          return log.splice(0, count).map(({ detail }) => detail);
        };

        await run("sh", "host.sh");
        const fromShell = await greeting();
        assert.match(fromShell.join(), /"Hello"/);
        const python = run(findPython(), "host.py");
        assert.deepEqual(await greeting(), fromShell);
        // A touch before Clever's last ACK would be taken for the answer.
        if (protocol === "clever") await eventually(() => replies.join(" "), "06 06 06 06 06 06");
        tell({ type: "touch", ...FINGER });
        tell({ type: "lift" });
        assert.match((await python).stdout, prints);
        assert.deepEqual(
          log.filter(({ kind }) => kind === "error"),
          [],
        );
      } finally {
        await simulator.stop();
      }
    });
  }
});
