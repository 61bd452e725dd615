// Where our XS machine departs from the stock one. Nothing is preloaded here, so nearly all of it is to save RAM.
#include "../../drivers/ports/port.h"
#include "image.h"

// No names and lengths on functions, no stacks on errors, no eval, modules or async.
const txDefaults gxDefaults = {
    .newGeneratorInstance = fxNewGeneratorInstance,
    .newGeneratorFunctionInstance = fxNewGeneratorFunctionInstance,
    .newArgumentsStrictInstance = fxNewArgumentsStrictInstance,
    .runProgramEnvironment = fxRunProgramEnvironment,
    .definePrivateProperty = fxDefinePrivateProperty,
    .getPrivateProperty = fxGetPrivateProperty,
    .setPrivateProperty = fxSetPrivateProperty,
};

// Takes the keys from flash, the way a cloned machine takes its parent's.
void fxBuildKeys(txMachine *the) {
  the->keyArrayHost = (txSlot **)image_keys;
  the->keyOffset = the->keyIndex = (txID)image_key_count;
  the->keyCount += the->keyOffset;
  memcpy(the->nameTable, image_names, sizeof image_names);
}

void fxBuildNothing(txMachine *the) {}

txSlot *fxAddHostFunctionProperty(txMachine *the, txSlot *last, txCallback call, txInteger length, txID id,
                                  txFlag flag);

txSlot *fxAddHostAccessorProperty(txMachine *the, txSlot *last, txCallback get, txCallback set, txID id, txFlag flag);

static bool is_used(txID id) {
  return id >= image_key_count || image_key_used[id];
}

txSlot *fxNextHostAccessorProperty(txMachine *the, txSlot *last, txCallback get, txCallback set, txID id, txFlag flag) {
  return is_used(id) ? fxAddHostAccessorProperty(the, last, get, set, id, flag) : last;
}

txSlot *fxNextHostFunctionProperty(txMachine *the, txSlot *last, txCallback call, txInteger length, txID id,
                                   txFlag flag) {
  return is_used(id) ? fxAddHostFunctionProperty(the, last, call, length, id, flag) : last;
}

// The collector takes an array's spare capacity for elements if the array has holes, so that must hold no stale bytes.
void *fxNewClearedChunk(txMachine *the, txSize size, txSize capacity) {
  txByte *data = fxNewGrowableChunk(the, size, capacity);
  memset(data, 0, (size_t)(((txChunk *)data)[-1].temporary - data));
  return data;
}

txScript *fxParseScript(txMachine *the, void *stream, txGetter getter, txUnsigned flags) {
  return NULL;
}

txID fxFindModule(txMachine *the, txSlot *realm, txID referrer, txSlot *specifier) {
  return XS_NO_ID;
}

void fxLoadModule(txMachine *the, txSlot *module, txID id) {}

void fxAbort(txMachine *the, int status) {
  port_crash(status == XS_STACK_OVERFLOW_EXIT      ? "script stack overflow"
             : status == XS_NOT_ENOUGH_MEMORY_EXIT ? "script out of memory"
                                                   : "script aborted");
}
