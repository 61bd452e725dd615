// How a tool gets the firmware's ear, whatever the protocol: silence, then these bytes where a command could start.

/** None starts a command in any protocol. Each has one edge on the wire, so a UART at another rate makes little of it. */
export const ESCAPE = [0xf8, 0x80, 0xe0, 0xfc, 0x80, 0xf0, 0xc0, 0xfc, 0x80, 0xe0, 0xf8, 0xc0];

/** In milliseconds. */
export const ESCAPE_SILENCE = 100;
