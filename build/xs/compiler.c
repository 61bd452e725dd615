// Compiles scripts to XS bytecode that runs in place, with one table of keys for all of them.
// Prints a line for each script ("code") and then each key ("symbol", "used" or "unused"), with its bytes in hex.
#include "xsScript.h"

#define MOST_KEYS 32767

static struct {
  const char *name;
  bool used;
} keys[MOST_KEYS];
static int key_count;

static void fail(const char *file, const char *cause) {
  fprintf(stderr, "%s: %s\n", file, cause);
  exit(1);
}

static void print_hex(const char *kind, const void *bytes, size_t count) {
  printf("%s ", kind);
  for (size_t i = 0; i < count; i++)
    printf("%02x", ((const uint8_t *)bytes)[i]);
  printf("\n");
}

static txID use_key(const char *name) {
  int id = XS_SYMBOL_ID_COUNT;
  while (id < key_count && strcmp(keys[id].name, name))
    id++;
  if (id == MOST_KEYS)
    fail(name, "too many keys");
  if (id == key_count)
    keys[key_count++].name = name;
  keys[id].used = true;
  return (txID)id;
}

static txScript *parse(const char *path) {
  static txParser parser;
  txParserJump jump;
  FILE *file = fopen(path, "r");
  if (!file)
    fail(path, "cannot open");
  fxInitializeParser(&parser, NULL, 64 * 1024, 1993);
  parser.firstJump = &jump;
  if (c_setjmp(jump.jmp_buf))
    fail(path, "cannot compile");
  fxParserTree(&parser, file, (txGetter)(void (*)(void))fgetc, mxProgramFlag | mxStrictFlag, NULL);
  fxParserHoist(&parser);
  fxParserBind(&parser);
  txScript *script = fxParserCode(&parser);
  if (!script || parser.errorCount)
    fail(path, "cannot compile");
  fxTerminateParser(&parser);
  fclose(file);
  return script;
}

static uint32_t little_endian(const uint8_t *bytes, int size) {
  return size ? bytes[0] | little_endian(bytes + 1, size - 1) << 8 : 0;
}

// Gives each name its shared key, and makes functions and strings point into the bytecode instead of copying it.
static void relocate(txScript *script) {
  static txID shared[MOST_KEYS];
  const char *name = (const char *)script->symbolsBuffer + sizeof(txID);
  uint32_t names = little_endian((const uint8_t *)script->symbolsBuffer, sizeof(txID));
  for (uint32_t id = 1; id < names; id++, name += strlen(name) + 1)
    shared[id] = use_key(name);

  uint8_t *code = (uint8_t *)script->codeBuffer, *function = NULL;
  for (const uint8_t *end = code + script->codeSize; code < end;) {
    int size = gxCodeSizes[*code];
    if (*code >= XS_CODE_CODE_1 && *code <= XS_CODE_CODE_4)
      *code += XS_CODE_CODE_ARCHIVE_1 - XS_CODE_CODE_1;
    if (*code >= XS_CODE_STRING_1 && *code <= XS_CODE_STRING_4)
      *code += XS_CODE_STRING_ARCHIVE_1 - XS_CODE_STRING_1;
    // Only a class is ever given to `new`, so a plain function needs no prototype object. Its code begins differently.
    if (*code == XS_CODE_CONSTRUCTOR_FUNCTION)
      function = code;
    if (*code == XS_CODE_BEGIN_STRICT && function)
      *function = XS_CODE_FUNCTION;
    if (*code >= XS_CODE_BEGIN_SLOPPY && *code <= XS_CODE_BEGIN_STRICT_FIELD)
      function = NULL;
    // The table gives an instruction's size, 0 for one with a key, or minus the size of its length field.
    if (size == 0) {
      txID id = shared[little_endian(code + 1, sizeof id)];
      memcpy(code + 1, &id, sizeof id);
      size = 1 + sizeof id;
    } else if (size < 0) {
      size = 1 - size + (int)little_endian(code + 1, -size);
    }
    code += size;
  }
}

int main(int argc, char **argv) {
  for (; key_count < XS_ID_COUNT; key_count++)
    keys[key_count].name = gxIDStrings[key_count];
  for (int i = 1; i < argc; i++) {
    txScript *script = parse(argv[i]);
    relocate(script);
    print_hex("code", script->codeBuffer, (size_t)script->codeSize);
  }
  for (int id = 0; id < key_count; id++) {
    const char *kind = id < XS_SYMBOL_ID_COUNT ? "symbol" : keys[id].used ? "used" : "unused";
    print_hex(kind, keys[id].name, strlen(keys[id].name));
  }
}

// What the parser asks of its host.

char *fxCStackLimit(void) {
  return NULL;
}

txID fxGenerateProfileID(void *console) {
  return XS_NO_ID;
}

void fxGenerateTag(void *console, txString buffer, txInteger size, txString path) {
  fail("script", "tagged templates are not supported");
}

void fxVReportError(void *console, txString path, txInteger line, txString format, c_va_list arguments) {
  fprintf(stderr, "line %d: ", (int)line);
  vfprintf(stderr, format, arguments);
  fprintf(stderr, "\n");
}

void fxVReportWarning(void *console, txString path, txInteger line, txString format, c_va_list arguments) {
  fxVReportError(console, path, line, format, arguments);
}
