/** What goes into one image, for either target. */
export interface FirmwareOptions {
  /** The parsed board file. */
  board: unknown;
  /** The module that runs at boot, relative to the package. Tests and tools bring their own; the default is main.ts. */
  entry?: string;
}
