const FIRST_LARGE = 0x20;

/** In bytes. DWIN's libraries come in two sizes. */
export function libraryCapacity(id: number): number {
  return id < FIRST_LARGE ? 128 * 1024 : 1024 * 1024;
}
