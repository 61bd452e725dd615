// Topway and DWIN number their baud rates alike.
export const LAST_BAUD_CODE = 7;

export function baudOfCode(code: number): number {
  return code < 6 ? 1200 << code : 57_600 << (code - 6);
}

/** -1 for a rate that has none. */
export function codeOfBaud(baud: number): number {
  let code = LAST_BAUD_CODE;
  while (code >= 0 && baudOfCode(code) !== baud) code--;
  return code;
}
