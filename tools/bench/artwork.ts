import sharp from "sharp";
import { decodeImage, type Image } from "../assets/image.js";
import { randomNumbers } from "./rig.js";

/** A full screen of cards, dials and rows of small smooth-edged marks in place of text, on a gradient. */
export async function dashboard(seed: number): Promise<Image> {
  const random = randomNumbers();
  for (let skipped = 0; skipped < seed; skipped++) random(1);
  const color = (): string => `hsl(${random(360)}, 70%, 55%)`;
  const cards = Array.from({ length: 6 }, (_, card) => {
    const [x, y] = [12 + 156 * (card % 3), 44 + 136 * Math.floor(card / 3)];
    const marks = Array.from({ length: 28 }, (_, mark) => {
      const [left, top] = [x + 10 + 9 * (mark % 14), y + 96 + 16 * Math.floor(mark / 14)];
      return `<path d="M${left} ${top + 10} q${random(8)} -${8 + random(12)} 6 -${random(9)}" stroke="white" stroke-width="1.5" fill="none"/>`;
    });
    return `<rect x="${x}" y="${y}" width="144" height="128" rx="12" fill="#283048"/>
      <circle cx="${x + 72}" cy="${y + 48}" r="${24 + random(12)}" stroke="${color()}" stroke-width="8" fill="none"/>${marks.join("")}`;
  });
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="480" height="320">
    <linearGradient id="g" x2="0" y2="1"><stop stop-color="${color()}"/><stop offset="1" stop-color="#000"/></linearGradient>
    <rect width="480" height="320" fill="url(#g)"/>${cards.join("")}</svg>`;
  return decodeImage(await sharp(Buffer.from(svg)).png().toBuffer());
}
