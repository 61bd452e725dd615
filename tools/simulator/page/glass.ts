import { send } from "./connection.js";
import { byId, element } from "./dom.js";
import { PATCH_HEADER } from "./messages.js";

/** CSS pixels of the stage that the bezel and a margin take. */
const SURROUND = 48;
/** CSS dims the encoded values, and a backlight dims the light. */
const GAMMA = 2.2;

const glass = byId<HTMLCanvasElement>("glass");
const stage = byId("stage");
const pointer = byId("pointer");

/** As large as fits, in quarter steps; at a whole factor the pixels stay sharp. */
function fit(): void {
  const room = Math.min((stage.clientWidth - SURROUND) / glass.width, (stage.clientHeight - SURROUND) / glass.height);
  const scale = room < 1 ? Math.max(room, 0.25) : Math.floor(4 * room) / 4;
  glass.style.width = `${glass.width * scale}px`;
  glass.classList.toggle("whole", Number.isInteger(scale * devicePixelRatio));
}

export function paint(patch: ArrayBuffer): void {
  const [width, height, top, rows] = new Uint16Array(patch, 0, PATCH_HEADER / 2);
  if (glass.width !== width) {
    Object.assign(glass, { width, height });
    fit();
  }
  glass.getContext("2d")?.putImageData(new ImageData(new Uint8ClampedArray(patch, PATCH_HEADER), width, rows), 0, top);
}

export function showBacklight(level: number): void {
  glass.style.filter = `brightness(${level ** (1 / GAMMA)})`;
  byId<HTMLMeterElement>("backlight").value = level;
}

function follow(event: PointerEvent): void {
  const box = glass.getBoundingClientRect();
  const within = (part: number, size: number): number => Math.max(0, Math.min(size - 1, Math.floor(part * size)));
  const x = within((event.clientX - box.left) / box.width, glass.width);
  const y = within((event.clientY - box.top) / box.height, glass.height);
  pointer.textContent = `${x}, ${y}`;
  if (glass.hasPointerCapture(event.pointerId)) send({ type: "touch", x, y });
}

export function startGlass(): void {
  new ResizeObserver(fit).observe(stage);
  glass.onpointerdown = (event) => {
    if (event.button === 0) glass.setPointerCapture(event.pointerId);
    follow(event);
  };
  glass.onpointermove = follow;
  glass.onpointerup = glass.onpointercancel = () => send({ type: "lift" });
  glass.onpointerleave = () => (pointer.textContent = "");
  byId("screenshot").onclick = () => element("a", { href: glass.toDataURL(), download: "polypanel.png" }).click();
}
