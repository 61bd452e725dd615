import assert from "node:assert/strict";
import type { Display } from "../support/display.js";
import { OK, packet, packets, REFUSED } from "../support/topway.js";

interface Conversation {
  accepts(...bodies: string[]): Promise<void>;
  refuses(...bodies: string[]): Promise<void>;
  reads(body: string, answer: string): Promise<void>;
}

/** Assertions on how the display of the running test answers packets. It must acknowledge them. */
export function conversation(display: () => Display): Conversation {
  return {
    async accepts(...bodies) {
      assert.equal(await display().send(packets(...bodies)), OK.repeat(bodies.length), display().messages.join("; "));
    },
    async refuses(...bodies) {
      for (const body of bodies) assert.equal(await display().send(packet(body)), REFUSED, body.slice(0, 40));
    },
    async reads(body, answer) {
      assert.equal(await display().send(packet(body)), packet(answer) + OK);
    },
  };
}
