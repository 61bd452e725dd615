// Grows arrays with holes over memory that held every byte value, and collects garbage all the while.
import { report } from "../../system/diagnostics.js";

const kept: number[][] = [];
for (let round = 0; round < 4096; round++) {
  const array = [round];
  new Uint8Array(900).fill(round & 63);
  array[9] = round;
  kept[round % 16] = array;
}
report(`${kept[15][0]} ${kept[15][9]}`);
