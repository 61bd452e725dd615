import type { Device } from "../../system/device.js";
import { declare, type Declare } from "../decoder/command.js";

/** Clever's commands carry all their own state, so a handler needs only the device. */
export const command: Declare<Device> = declare;
