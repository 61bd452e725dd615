// The per-byte loops of the Topway protocol, and its commonest command.
#include "../../drivers/ports/port.h"
#include "../../storage/sparse_ram.h"
#include "../../storage/store_crc.h"
#include "pages/page_redraw.h"
#include "pages/page_values.h"

// The handler of 3D, 44 and 48, whose arguments are the context, the address and the number's size.
PORT_HOT void xs_topway_write_number(xsMachine *the) {
  uint32_t address = (uint32_t)ARG_INT(1), size = (uint32_t)ARG_INT(2), bank = address >> 16;
  // The banks are those of addresses.ts.
  if (size == 2 ? bank != 8 && bank != 9 : bank != (size == 4 ? 2 : 3))
    xsRangeError("0x%06X is no N%d address", (unsigned)address, (int)size * 8);
  if (address & (size - 1))
    xsRangeError("the N%d address 0x%06X is not a multiple of %d", (int)size * 8, (unsigned)address, (int)size);
  sparse_write(the, address, SOURCE_PAYLOAD, 0, size);
  redraw_note_write(the, address, size);
}

void xs_topway_string_length(xsMachine *the) {
  reader in = reader_at(ARG_INT(0), (uint32_t)ARG_INT(1));
  int length = 0;
  while (length < STRING_MAX && reader_byte(&in))
    length++;
  RETURN_INT(length);
}

typedef struct {
  uint32_t offset, run_byte, run_left;
} unpacking;

// Compressed, a 00 or an FF is followed by how many of it there are. Any other byte stands for itself.
void xs_topway_unpack_bitmap(xsMachine *the) {
  source_t data = ARG_INT(0);
  bool compressed = ARG_BOOL(1);
  uint32_t room = (uint32_t)ARG_INT(4), count = 0;
  void *state_bytes, *out_bytes;
  xsUnsignedValue state_size, out_size;
  xsmcGetBufferWritable(xsArg(2), &state_bytes, &state_size);
  xsmcGetBufferWritable(xsArg(3), &out_bytes, &out_size);
  if (state_size < sizeof(unpacking) || out_size < room)
    xsRangeError("the buffer is too small");
  unpacking *state = state_bytes;
  uint8_t *out = out_bytes;

  reader in = reader_at(data, state->offset);
  while (count < room) {
    if (state->run_left) {
      state->run_left--;
      out[count++] = (uint8_t)state->run_byte;
      continue;
    }
    state->run_byte = reader_byte(&in);
    if (in.ended)
      break;
    state->run_left = compressed && (state->run_byte == 0x00 || state->run_byte == 0xFF) ? reader_byte(&in) : 1;
    if (in.ended)
      RETURN_INT(-1);
  }
  state->offset = reader_offset(&in);
  RETURN_INT(count);
}

void xs_topway_crc_xmodem(xsMachine *the) {
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferReadable(xsArg(0), &bytes, &count);
  uint16_t crc = 0;
  for (const uint8_t *next = bytes; count--; next++) {
    crc ^= (uint16_t)(*next << 8);
    for (int bit = 0; bit < 8; bit++)
      crc = (uint16_t)(crc << 1 ^ (crc & 0x8000 ? 0x1021 : 0));
  }
  RETURN_INT(crc);
}

void xs_topway_crc32(xsMachine *the) {
  uint32_t crc = (uint32_t)ARG_INT(0);
  void *bytes;
  xsUnsignedValue count;
  xsmcGetBufferReadable(xsArg(1), &bytes, &count);
  RETURN_INT(store_crc32(crc, bytes, count));
}
