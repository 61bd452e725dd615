import type { TouchWiring } from "../../../drivers/boards/board.js";
import type { Hardware } from "../hardware.js";
import type { TouchController } from "./controller.js";
import { Ft6336Model } from "./ft6336.js";
import { Gt911Model } from "./gt911.js";
import { Xpt2046Model } from "./xpt2046.js";

export type { TouchController };

/** Makes the controller that the board names, and puts it on its bus. */
export function attachTouch(wiring: TouchWiring, hardware: Hardware): TouchController {
  if (wiring.controller === "xpt2046") {
    const model = new Xpt2046Model(wiring, hardware.pins, hardware);
    hardware.spi(wiring.bus).attach(model);
    return model;
  }
  const model = new { ft6336: Ft6336Model, gt911: Gt911Model }[wiring.controller](wiring, hardware.pins, hardware);
  hardware.i2c(wiring.bus).attach(model);
  return model;
}
