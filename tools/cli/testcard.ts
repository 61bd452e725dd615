import { Command } from "commander";
import { addPortOptions, type PortOptions, withDisplay } from "../control/port-options.js";
import { testCard } from "../control/test-card.js";
import { wholeNumber } from "../display-options.js";

const GUIDE = `The card should have a black ground and a thin white edge on all four sides.
  Words mirrored                      change panel.mirrored in the board file
  TOP LEFT in another corner          change the rotation setting
  RED is blue                         change panel.bgr
  White ground, or RED is cyan        change panel.inverted
  Speckles or tints in the greys      lower panel.writeHertz
  Dots miss your finger               calibrate the touch screen
Touch the crosses. Ctrl-C ends the test, and the display restarts.`;

async function run(options: PortOptions & { seconds: number }): Promise<void> {
  await withDisplay(options, async (channel) => {
    let end = channel.wire.now() + 1000 * options.seconds;
    process.once("SIGINT", () => (end = 0));
    console.log(GUIDE);
    for await (const { x, y, cross, distance } of testCard(channel, () => channel.wire.now() >= end)) {
      console.log(`touch at ${x},${y}: ${Math.round(distance)} pixels from the cross at ${cross.x},${cross.y}`);
    }
  });
}

export default addPortOptions(new Command("testcard"))
  .summary("check a display's mirroring, colours and touch")
  .description("Shows a test card, marks each touch on it, and says how far that is from the nearest cross.")
  .option("--seconds <count>", "how long to show it", wholeNumber(1, 86_400), 120)
  .addHelpText("after", "\nExample:\n  polypanel testcard --port /dev/ttyUSB0")
  .action(run);
