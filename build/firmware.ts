/** What goes into one image, for either target. */
export interface FirmwareOptions {
  /** The parsed board file. */
  board: unknown;
  /** The module that runs at boot, and then its default export if it has one. The default is main.ts. */
  entry?: string;
}
