// ST7796S datasheet V1.2, section 9. The mnemonics are in the comments.
export const NO_OPERATION = 0x00; // NOP
export const SOFTWARE_RESET = 0x01; // SWRESET
export const SLEEP = 0x10; // SLPIN
export const WAKE = 0x11; // SLPOUT
export const PARTIAL_MODE = 0x12; // PTLON
export const NORMAL_MODE = 0x13; // NORON
export const INVERSION_OFF = 0x20; // INVOFF
export const INVERSION_ON = 0x21; // INVON
export const DISPLAY_OFF = 0x28; // DISPOFF
export const DISPLAY_ON = 0x29; // DISPON
export const SET_COLUMNS = 0x2a; // CASET
export const SET_ROWS = 0x2b; // RASET
export const WRITE_MEMORY = 0x2c; // RAMWR
export const SET_PARTIAL_AREA = 0x30; // PTLAR
export const SET_SCROLL_AREA = 0x33; // VSCRDEF
export const TEARING_OFF = 0x34; // TEOFF
export const TEARING_ON = 0x35; // TEON
export const SET_ADDRESS_MODE = 0x36; // MADCTL
export const SET_SCROLL_START = 0x37; // VSCSAD
export const IDLE_OFF = 0x38; // IDMOFF
export const IDLE_ON = 0x39; // IDMON
export const SET_PIXEL_FORMAT = 0x3a; // COLMOD
export const CONTINUE_WRITING = 0x3c; // WRMEMC
export const SET_DRIVE_POLARITY = 0xb4; // DIC
export const SET_DISPLAY_FUNCTION = 0xb6; // DFC
export const SET_ENTRY_MODE = 0xb7; // EM
export const SET_POWER_2 = 0xc1; // PWR2
export const SET_POWER_3 = 0xc2; // PWR3
export const SET_VCOM = 0xc5; // VCMPCTL
export const SET_POSITIVE_GAMMA = 0xe0; // PGC
export const SET_NEGATIVE_GAMMA = 0xe1; // NGC
export const SET_OUTPUT_TIMING = 0xe8; // DOCA
export const COMMAND_SET_KEY = 0xf0; // CSCON

// The bits of SET_ADDRESS_MODE.
export const MIRROR_Y = 0x80;
export const MIRROR_X = 0x40;
export const SWAP_AXES = 0x20;
export const BLUE_FIRST = 0x08;

export const SHORT_SIDE = 320;
export const LONG_SIDE = 480;
