import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage } from "node:http";
import path from "node:path";
import { build } from "esbuild";
import { WebSocketServer } from "ws";
import { root } from "../../build/paths.js";
import type { HostPort } from "./host-port.js";
import { listenOnLoopback, LOOPBACK } from "./loopback.js";
import type { Simulator } from "./simulator.js";
import { Viewer } from "./viewer.js";

const PAGE = path.join(root, "tools/simulator/page");
const LONGEST_REQUEST = 4 << 20;
const HEADERS = {
  "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "Cache-Control": "no-store",
};

async function pageFiles(): Promise<Map<string, { type: string; body: Uint8Array }>> {
  const entryPoints = [path.join(PAGE, "page.ts")];
  const { outputFiles } = await build({ entryPoints, bundle: true, write: false, format: "esm", tsconfigRaw: {} });
  const read = (name: string): Buffer => readFileSync(path.join(PAGE, name));
  return new Map([
    ["/", { type: "text/html", body: read("index.html") }],
    ["/style.css", { type: "text/css", body: read("style.css") }],
    ["/icon.svg", { type: "image/svg+xml", body: read("icon.svg") }],
    ["/page.js", { type: "text/javascript", body: outputFiles[0].contents }],
  ]);
}

/** Another site can point its own name at loopback, or open a socket from its own page. Both show in the headers. */
function isOurs({ headers: { host = "", origin } }: IncomingMessage): boolean {
  return /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(host) && (origin === undefined || origin === `http://${host}`);
}

export async function serveWebPage(port: number, simulator: Simulator): Promise<HostPort> {
  const files = await pageFiles();
  const server = createServer((request, response) => {
    const file = files.get(request.url?.split("?")[0] ?? "");
    if (!isOurs(request)) response.writeHead(403, HEADERS).end("The simulator answers only its own page.\n");
    else if (!file) response.writeHead(404, HEADERS).end("Not found.\n");
    else response.writeHead(200, { ...HEADERS, "Content-Type": `${file.type}; charset=utf-8` }).end(file.body);
  });
  const address = `http://${LOOPBACK}:${await listenOnLoopback(server, port, "--http")}/`;

  const sockets = new WebSocketServer({
    server,
    path: "/live",
    maxPayload: LONGEST_REQUEST,
    verifyClient: ({ req }, decide) => decide(isOurs(req), 403),
  });
  sockets.on("connection", (socket) => new Viewer(socket, simulator));
  return {
    address,
    async close() {
      for (const socket of sockets.clients) socket.terminate();
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}
