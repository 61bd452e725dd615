/** In the manual's order: the byte after 1B counts these from 1. One search of a string is far quicker than of a list. */
const NUMBERED =
  " TT    ETB   ETP   ETO   ESC   SI2CA SC    SB    SD    SF   " +
  " SSS   SUF   SOO   SLP   FR    LN    LT    DC    DIM   DP   " +
  " DR    DSS   DOUT  TP    BL    TRT   GP    CL    CC    CS   " +
  " CT    MA    MCD   MDT   DM    EDIM  FS    WREP  RDEP  INV  " +
  " DNALL DNMCU SLCD  RPNXY TUCHC RDBAT RDAUX RDTMP FLMER FLMRD" +
  " FLMWR FLMCS BGC   DWWIN RSTDW WINCL SPIMD FTOB  DLY   TRANS" +
  " VIDEO ";
const COLUMN_WIDTH = 6;

const DIGITS = "0123456789ABCDEF";

/** `toString(16)` works in floating point, and would add 20 ms to the start. */
const hexByte = (byte: number): string => DIGITS[byte >> 4] + DIGITS[byte & 15];

function numberOf(name: string): string | undefined {
  const at = name ? NUMBERED.indexOf(` ${name} `) : -1;
  return at < 0 ? undefined : hexByte((at / COLUMN_WIDTH + 1) | 0);
}

/** A command's ESC-number form. A last letter that is not in the list follows the number. */
export function escapeForm(code: string): string | undefined {
  const whole = numberOf(code);
  if (whole) return `1B ${whole}`;
  const stem = numberOf(code.slice(0, -1));
  return stem && `1B ${stem} ${hexByte(code.charCodeAt(code.length - 1))}`;
}
