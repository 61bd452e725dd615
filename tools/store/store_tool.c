// The firmware's own store, over a flash image in memory, so that the tools need no second copy of the format.
// Requests on standard input and events on standard output have one shape; see store-tool.ts.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../drivers/ports/port.h"
#include "../../storage/flash_store.h"

typedef struct {
  uint32_t kind, first, second, length;
} message;

enum { MOUNT, BEGIN, APPEND, COMMIT, REMOVE, DOOM, COMMIT_SET, WRITE_SPACE, ERASE_SPACE, LIST, READ_SPACE, FORMAT };
enum { FINISHED, ERASED, ERASED_BANK, PROGRAMMED, NAMED, CONTENT };

static uint8_t *flash;
static uint32_t flash_size;
static int draft;

static void emit(uint32_t kind, uint32_t first, const void *bytes, size_t length) {
  fwrite(&(message){kind, first, 0, (uint32_t)length}, sizeof(message), 1, stdout);
  fwrite(bytes, 1, length, stdout);
}

void port_watchdog_feed(void) {}

uint32_t port_flash_size(void) {
  return flash_size;
}

const uint8_t *port_flash_bytes(void) {
  return flash;
}

void port_flash_erase(uint32_t offset, uint32_t size) {
  memset(flash + offset, 0xFF, size);
  emit(size == PORT_FLASH_BANK ? ERASED_BANK : ERASED, offset, "", 0);
}

void port_flash_program(uint32_t offset, const uint8_t *bytes, size_t count) {
  for (size_t at = 0; at < count; at++)
    flash[offset + at] &= bytes[at];
  emit(PROGRAMMED, offset, bytes, count);
}

static void emit_object(const char *name, int object, uint32_t length) {
  uint8_t *content = malloc(length + 1);
  for (uint32_t done = 0, count; done < length; done += count) {
    span piece = store_span(object, done);
    count = lesser(piece.length, length - done);
    memcpy(content + done, piece.bytes, count);
  }
  emit(NAMED, store_intact(object, UINT32_MAX), name, strlen(name));
  emit(CONTENT, 0, content, length);
  free(content);
}

static int list(void) {
  char name[LONGEST_NAME + 1];
  for (int file = 0; (file = store_next("", file)) >= 0;) {
    store_name(file, name);
    emit_object(name, file, store_size(file));
  }
  return STORE_DONE;
}

static int append(int target, const uint8_t *bytes, uint32_t length) {
  int failure = target < 0 ? target : store_expect(target, length);
  return failure ? failure : store_append(target, bytes, length, QUICKEST);
}

static int write_space(int space, uint32_t address, const uint8_t *bytes, uint32_t length) {
  int patch = store_begin_patch(space, address, length);
  int failure = append(patch, bytes, length);
  return failure ? failure : store_commit_patch(patch, space, address);
}

static int serve(const message *request, const uint8_t *bytes) {
  int space = request->first & (SPACES - 1);
  switch (request->kind) {
  case MOUNT:
    if (request->length)
      flash = memcpy(realloc(flash, flash_size = request->length), bytes, request->length);
    return store_mount();
  case BEGIN:
    return draft = store_begin((const char *)bytes, (request->first ? IN_SET : 0) | (request->second ? URGENT : 0));
  case APPEND:
    return append(draft, bytes, request->length);
  case COMMIT:
    return draft < 0 ? draft : store_commit(draft);
  case REMOVE:
    return store_remove((const char *)bytes);
  case DOOM:
    store_abandon_set();
    store_doom((const char *)bytes);
    return STORE_DONE;
  case COMMIT_SET:
    return store_commit_set();
  case WRITE_SPACE:
    return write_space(space, request->second, bytes, request->length);
  case ERASE_SPACE:
    return store_erase(space, request->first / SPACES, request->second);
  case LIST:
    return list();
  case READ_SPACE:
    emit_object("", space, lesser(request->second, OBJECT_SIZE));
    return STORE_DONE;
  default:
    return store_format();
  }
}

int main(void) {
  for (message request; fread(&request, sizeof request, 1, stdin);) {
    uint8_t *bytes = calloc(request.length + 1, 1);
    if (!bytes || fread(bytes, 1, request.length, stdin) != request.length)
      return EXIT_FAILURE;
    int result = serve(&request, bytes);
    const char *failure = result < 0 ? store_explain(result) : "";
    emit(FINISHED, store_free(), failure, strlen(failure));
    free(bytes);
  }
  return EXIT_SUCCESS;
}
