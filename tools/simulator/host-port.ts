import type { Duplex } from "node:stream";

/** What a port needs of the display. */
export interface HostSide {
  /** A host's bytes come from the stream, and replies go to it. */
  attach(stream: Duplex): void;
  hostOpened(name: string): void;
  hostClosed(name: string): void;
}

export interface HostPort {
  /** What a host opens. */
  address: string;
  close(): Promise<void>;
}
