// Searches the navigation files, which may hold thousands of records.
#include "../../storage/source.h"
#include "../../system/binding.h"

#define BUTTON_SIZE 16
#define KEY_SIZE 22
#define END_MARK 0xFF

// Moves to the next whole record for this picture, from `*offset` on, and leaves `in` after its first word.
static bool next_record(source_t file, int size, int picture, int *offset, reader *in) {
  for (; source_span(file, (uint32_t)(*offset + size - 1)).length; *offset += size) {
    *in = reader_at(file, (uint32_t)*offset);
    int found = (int)reader_number(in, 2);
    if (found >> 8 == END_MARK)
      break;
    if (found == picture)
      return true;
  }
  return false;
}

void xs_dwin_find_button(xsMachine *the) {
  source_t file = ARG_INT(0);
  int picture = ARG_INT(1);
  uint32_t x = (uint32_t)ARG_INT(2), y = (uint32_t)ARG_INT(3);
  reader in;
  for (int offset = 0; next_record(file, BUTTON_SIZE, picture, &offset, &in); offset += BUTTON_SIZE) {
    uint32_t left = reader_number(&in, 2), top = reader_number(&in, 2);
    uint32_t right = reader_number(&in, 2), bottom = reader_number(&in, 2);
    if (x >= left && x <= right && y >= top && y <= bottom)
      RETURN_INT(offset);
  }
  RETURN_INT(-1);
}

void xs_dwin_find_key(xsMachine *the) {
  source_t file = ARG_INT(0);
  int picture = ARG_INT(1), code = ARG_INT(2);
  reader in;
  for (int offset = 0; next_record(file, KEY_SIZE, picture, &offset, &in); offset += KEY_SIZE)
    if ((int)reader_number(&in, 2) == code)
      RETURN_INT(offset);
  RETURN_INT(-1);
}
