import { createServer, type Socket } from "node:net";
import type { HostPort, HostSide } from "./host-port.js";
import { listenOnLoopback, LOOPBACK } from "./loopback.js";

/** Any web page can make a browser send a request here, with a body of the page's choice. */
const WEB_REQUEST = /^(GET|HEAD|POST|OPTIONS) \//;

/** The serial line as a plain TCP stream. */
export async function openTcpPort(port: number, display: HostSide): Promise<HostPort> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
    const name = `TCP client ${socket.remotePort}`;
    sockets.add(socket);
    socket.once("data", (first) => WEB_REQUEST.test(first.toString("latin1", 0, 16)) && socket.destroy());
    socket.on("close", () => {
      sockets.delete(socket);
      display.hostClosed(name);
    });
    display.hostOpened(name);
    display.attach(socket);
  });
  return {
    address: `${LOOPBACK}:${await listenOnLoopback(server, port, "--tcp")}`,
    async close() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
