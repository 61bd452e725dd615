import { once } from "node:events";
import type { AddressInfo, Server } from "node:net";
import { InputError } from "../input-error.js";

export const LOOPBACK = "127.0.0.1";

/** Returns the port, which the system picks for 0. `option` is how the user names another. */
export async function listenOnLoopback(server: Server, port: number, option: string): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === "EADDRINUSE" ? "is in use" : "cannot be used";
    throw new InputError(`port ${port} ${cause}; give another with ${option}`);
  }
  return (server.address() as AddressInfo).port;
}
