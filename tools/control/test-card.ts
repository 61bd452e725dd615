import type { Point } from "../../graphics/canvas.js";
import type { Channel } from "./channel.js";

const POLL_INTERVAL = 30;

export interface Tap extends Point {
  /** The nearest cross. */
  cross: Point;
  distance: number;
}

/** Shows the card, and yields each tap on it until `isOver` says so. */
export async function* testCard(channel: Channel, isOver: () => boolean): AsyncGenerator<Tap> {
  const crosses = await channel.ask("testCard");
  for (let wasDown = false; !isOver(); await channel.wire.pause(POLL_INTERVAL)) {
    const finger = await channel.ask("touch");
    if (finger && !wasDown) {
      const taps = crosses.map((cross) => ({
        ...finger,
        cross,
        distance: Math.hypot(cross.x - finger.x, cross.y - finger.y),
      }));
      yield taps.sort((a, b) => a.distance - b.distance)[0];
    }
    wasDown = finger !== undefined;
  }
}
