/** In the manual's order: the byte after 1B counts these from 1. */
const NUMBERED =
  " TT ETB ETP ETO ESC SI2CA SC SB SD SF SSS SUF SOO SLP FR LN LT DC DIM DP DR DSS DOUT TP BL TRT GP CL CC CS CT MA" +
  " MCD MDT DM EDIM FS WREP RDEP INV DNALL DNMCU SLCD RPNXY TUCHC RDBAT RDAUX RDTMP FLMER FLMRD FLMWR FLMCS BGC" +
  " DWWIN RSTDW WINCL SPIMD FTOB DLY TRANS VIDEO";

/** Makes the function that gives a command's ESC-number form. A last letter that is not in the list follows it. */
export function escapeForms(): (code: string) => string | undefined {
  const names = NUMBERED.split(" ");
  return (code) => {
    const whole = names.indexOf(code);
    if (whole > 0) return `1b ${whole.toString(16)}`;
    const stem = names.indexOf(code.slice(0, -1));
    return stem > 0 ? `1b ${stem.toString(16)} ${code.charCodeAt(code.length - 1).toString(16)}` : undefined;
  };
}
