// The natives of store.ts and spaces.ts.

#include <string.h>

#include "../system/binding.h"
#include "flash_store.h"
#include "source_binding.h"
#include "store_blocks.h"

#define CHECKED_WHEN_OPENED 65536
#define LONGEST_TEXT 4096
#define TAG_SHIFT 9

_Static_assert(MOST_OBJECTS == 1 << TAG_SHIFT, "a handle holds the object below its tag");

// What mounting found or, failing that, the first refusal for want of room.
static int trouble;

static source_t handle_of(int object) {
  return SOURCE(SOURCE_FILE, store_tag(object) << TAG_SHIFT | object);
}

static int object_of(uint32_t handle) {
  int object = handle & (MOST_OBJECTS - 1);
  return (uint8_t)(handle >> TAG_SHIFT) == store_tag(object) ? object : STORE_MISSING;
}

static span file_span(uint32_t id, uint32_t offset) {
  int object = object_of(id);
  return object < 0 ? (span){0} : store_span(object, offset);
}

static int checked(xsMachine *the, int result) {
  if ((result == STORE_FULL || result == STORE_CROWDED) && !trouble)
    trouble = result;
  if (result < 0)
    xsUnknownError("%s", store_explain(result));
  return result;
}

static int object_argument(xsMachine *the) {
  return checked(the, object_of((uint32_t)ARG_INT(0)));
}

static void return_file(xsMachine *the, int file) {
  if (file >= 0)
    RETURN_INT(handle_of(file));
}

// The source may be in the store, where appending moves bytes about, so each page is fetched anew.
static uint32_t append_source(xsMachine *the, int draft, source_t source, uint32_t offset, int32_t length) {
  uint8_t page[FLASH_PAGE];
  uint32_t total = 0;
  write_pace pace = source_is_stream(source) ? SHORT_PAUSES : QUICKEST;
  if (length >= 0)
    checked(the, store_expect(draft, (uint32_t)length));
  while (total != (uint32_t)length) {
    uint32_t wanted = lesser((uint32_t)length - total, data_page_room());
    uint32_t count = source_copy(source, offset + total, page, wanted);
    if (count < wanted && length >= 0) {
      store_abandon(draft);
      xsUnknownError("the data ended after %d of %d bytes; nothing was stored", (int)(total + count), (int)length);
    }
    checked(the, store_append(draft, page, count, pace));
    total += count;
    if (count < wanted)
      break;
  }
  return total;
}

void xs_store_mount(xsMachine *the) {
  source_provide(SOURCE_FILE, file_span);
  (void)the;
  trouble = store_mount();
}

void xs_store_trouble(xsMachine *the) {
  if (trouble)
    xsmcSetString(xsResult, (xsStringValue)store_explain(trouble));
}

void xs_store_format(xsMachine *the) {
  checked(the, store_format());
}

void xs_store_free(xsMachine *the) {
  RETURN_INT(store_free());
}

void xs_store_find(xsMachine *the) {
  int number = ARG_INT(1);
  const char *stem = xsmcToString(xsArg(0));
  char name[LONGEST_NAME + sizeof "2147483647"];
  size_t length = strlen(stem);
  if (length > LONGEST_NAME)
    return;
  char *start = name + sizeof name - 1;
  *start = 0;
  for (; number >= 0; number = number < 10 ? -1 : number / 10)
    *--start = (char)('0' + number % 10);
  return_file(the, store_find(memcpy(start - length, stem, length)));
}

void xs_store_next(xsMachine *the) {
  int after = xsmcArgc > 1 ? ARG_INT(1) & (MOST_OBJECTS - 1) : 0;
  return_file(the, store_next(xsmcToString(xsArg(0)), after));
}

void xs_store_intact(xsMachine *the) {
  RETURN_BOOL(store_intact(object_argument(the), ARG_BOOL(1) ? UINT32_MAX : CHECKED_WHEN_OPENED));
}

void xs_store_size(xsMachine *the) {
  int file = object_of((uint32_t)ARG_INT(0));
  RETURN_INT(file < 0 ? 0 : store_size(file));
}

void xs_store_crc(xsMachine *the) {
  xsNumberValue crc = store_crc(object_argument(the));
  xsmcSetNumber(xsResult, crc);
}

void xs_store_name(xsMachine *the) {
  char name[LONGEST_NAME + 1];
  store_name(object_argument(the), name);
  xsmcSetString(xsResult, name);
}

void xs_store_text(xsMachine *the) {
  int file = object_argument(the);
  uint32_t size = store_size(file);
  if (size > LONGEST_TEXT)
    xsRangeError("the file is too long to read as text");
  xsmcSetStringBuffer(xsResult, NULL, (xsIntegerValue)size);
  uint8_t *text = (uint8_t *)xsmcToString(xsResult);
  source_copy(handle_of(file), 0, text, size);
  for (uint32_t at = 0; at < size; at++)
    if (!text[at] || text[at] > 0x7F)
      text[at] = '?';
  text[size] = 0;
}

void xs_store_remove(xsMachine *the) {
  int result = store_remove(xsmcToString(xsArg(0)));
  RETURN_BOOL(result != STORE_MISSING && checked(the, result) == STORE_DONE);
}

void xs_store_begin(xsMachine *the) {
  int flags = (ARG_BOOL(1) ? IN_SET : 0) | (ARG_BOOL(2) ? URGENT : 0);
  return_file(the, checked(the, store_begin(xsmcToString(xsArg(0)), flags)));
}

void xs_store_append_from(xsMachine *the) {
  RETURN_INT(append_source(the, object_argument(the), ARG_INT(1), (uint32_t)ARG_INT(2), ARG_INT(3)));
}

void xs_store_append(xsMachine *the) {
  int draft = object_argument(the);
  span data = bytes_or_string(the, 1);
  checked(the, store_expect(draft, data.length));
  // A literal string lives in flash, which cannot be read while it is programmed.
  uint8_t page[FLASH_PAGE];
  for (uint32_t done = 0, count; done < data.length; done += count) {
    count = lesser(data.length - done, data_page_room());
    checked(the, store_append(draft, memcpy(page, data.bytes + done, count), count, QUICKEST));
  }
}

void xs_store_fill_in(xsMachine *the) {
  int draft = object_argument(the);
  uint32_t offset = (uint32_t)ARG_INT(1);
  void *bytes;
  xsUnsignedValue length;
  xsmcGetBufferWritable(xsArg(2), &bytes, &length);
  checked(the, store_fill_in(draft, offset, bytes, length));
}

void xs_store_commit(xsMachine *the) {
  checked(the, store_commit(object_argument(the)));
}

void xs_store_abandon(xsMachine *the) {
  int draft = object_of((uint32_t)ARG_INT(0));
  if (draft >= 0)
    store_abandon(draft);
}

void xs_store_remove_in_set(xsMachine *the) {
  store_doom(xsmcToString(xsArg(0)));
}

void xs_store_keep_in_set(xsMachine *the) {
  store_keep(object_argument(the));
}

void xs_store_commit_set(xsMachine *the) {
  RETURN_BOOL(checked(the, store_commit_set()));
}

void xs_store_abandon_set(xsMachine *the) {
  (void)the;
  store_abandon_set();
}

void xs_store_space(xsMachine *the) {
  RETURN_INT(handle_of(ARG_INT(0) & (SPACES - 1)));
}

void xs_store_written_end(xsMachine *the) {
  int space = ARG_INT(0) & (SPACES - 1);
  uint32_t end = (uint32_t)ARG_INT(1), gap = (uint32_t)ARG_INT(2);
  for (const extent *run; (run = index_next(space, end)) && run->offset < end + gap;)
    end = extent_end(run);
  RETURN_INT(end);
}

void xs_store_write_space(xsMachine *the) {
  int space = ARG_INT(0), length = ARG_INT(4);
  uint32_t address = (uint32_t)ARG_INT(1);
  int draft = checked(the, store_begin_patch(space, address, (uint32_t)length));
  append_source(the, draft, ARG_INT(2), (uint32_t)ARG_INT(3), length);
  checked(the, store_commit_patch(draft, space, address));
}

void xs_store_erase_space(xsMachine *the) {
  checked(the, store_erase(ARG_INT(0), (uint32_t)ARG_INT(1), (uint32_t)ARG_INT(2)));
}
