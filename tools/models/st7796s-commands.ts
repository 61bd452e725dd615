/** The ST7796S command table (datasheet V1.2, sections 9.1 to 9.3), written apart from the driver's own constants. */
export interface Command {
  name: string;
  kind: "set" | "extended" | "nvm" | "write" | "read";
  /** Parameter bytes. */
  length: number;
}

type Row = [opcode: number, name: string, length?: number];

// prettier-ignore
const ROWS: Record<Command["kind"], Row[]> = {
  set: [
    [0x00, "NOP"], [0x01, "SWRESET"], [0x10, "SLPIN"], [0x11, "SLPOUT"], [0x12, "PTLON"], [0x13, "NORON"],
    [0x20, "INVOFF"], [0x21, "INVON"], [0x28, "DISPOFF"], [0x29, "DISPON"], [0x2a, "CASET", 4], [0x2b, "RASET", 4],
    [0x30, "PTLAR", 4], [0x33, "VSCRDEF", 6], [0x34, "TEOFF"], [0x35, "TEON", 1], [0x36, "MADCTL", 1],
    [0x37, "VSCSAD", 2], [0x38, "IDMOFF"], [0x39, "IDMON"], [0x3a, "COLMOD", 1], [0x44, "STE", 2],
    [0x51, "WRDISBV", 1], [0x53, "WRCTRLD", 1], [0x55, "WRCABC", 1], [0x5e, "WRCABCMB", 1], [0xf0, "CSCON", 1],
  ],
  extended: [
    [0xb0, "IFMODE", 1], [0xb1, "FRMCTR1", 2], [0xb2, "FRMCTR2", 2], [0xb3, "FRMCTR3", 2], [0xb4, "DIC", 1],
    [0xb5, "BPC", 4], [0xb6, "DFC", 3], [0xb7, "EM", 1], [0xc0, "PWR1", 2], [0xc1, "PWR2", 1], [0xc2, "PWR3", 1],
    [0xc5, "VCMPCTL", 1], [0xc6, "VCMOFFSET", 1], [0xe0, "PGC", 14], [0xe1, "NGC", 14], [0xe2, "DGC1", 64],
    [0xe3, "DGC2", 64], [0xe8, "DOCA", 8], [0xfb, "SPIRC", 1],
  ],
  nvm: [[0xd0, "NVMADW", 2], [0xd1, "NVMBPROG", 3]],
  write: [[0x2c, "RAMWR"], [0x3c, "WRMEMC"]],
  read: [
    [0x04, "RDDID"], [0x0a, "RDDPM"], [0x0b, "RDDMADCTL"], [0x0c, "RDDCOLMOD"], [0x0d, "RDDIM"], [0x0e, "RDDSM"],
    [0x0f, "RDDSDR"], [0x2e, "RAMRD"], [0x3e, "RDMEMC"], [0xda, "RDID1"], [0xdb, "RDID2"], [0xdc, "RDID3"],
    [0x09, "RDDST"], [0x45, "GSCAN"], [0xd3, "RDID4"],
  ],
};

export const COMMANDS = new Map<number, Command>(
  Object.entries(ROWS).flatMap(([kind, rows]) =>
    rows.map(([opcode, name, length = 0]) => [opcode, { name, kind: kind as Command["kind"], length }] as const),
  ),
);
