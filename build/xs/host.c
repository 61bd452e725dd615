// The stand-alone XS host: makes the machine, and gives script its chunks, natives and resources.
#include "host.h"

#include "../../drivers/ports/port.h"
#include "image.h"

// Growing a heap is slow, so these fit every protocol. The increments are a last resort before a crash.
static txCreation creation = {
    .initialHeapCount = 5888,
    .incrementalHeapCount = 256,
    .initialChunkSize = 896 * sizeof(txSlot),
    .incrementalChunkSize = 2048,
    .stackCount = 672,
    .initialKeyCount = 16,
    .incrementalKeyCount = 16,
    .nameModulo = IMAGE_NAME_BUCKETS,
    .symbolModulo = 1,
};

static char *c_stack_limit;

char *fxCStackLimit(void) {
  return c_stack_limit;
}

static void run_script(txMachine *the, int index) {
  txScript script = {.codeBuffer = (txS1 *)image_scripts[index].bytes, .codeSize = image_scripts[index].length};
  txSlot *realm = mxProgram.value.reference->next->value.module.realm;
  fxRunScript(the, &script, mxRealmGlobal(realm), NULL, mxRealmClosures(realm)->value.reference, NULL,
              mxProgram.value.reference);
}

void xs_host_run_script(txMachine *the) {
  run_script(the, fxToInteger(the, mxArgv(0)));
  mxPullSlot(mxResult);
}

void xs_host_resource(txMachine *the) {
  const char *name = fxToString(the, mxArgv(0));
  const image_blob *resource = image_resources;
  while (resource->name && strcmp(resource->name, name))
    resource++;
  if (!resource->name)
    mxUnknownError("no resource %s", name);
  fxNewHostObject(the, NULL);
  fxSetHostBuffer(the, the->stack, (void *)resource->bytes, resource->length);
  mxPullSlot(mxResult);
}

static int compare_native(const void *name, const void *entry) {
  return strcmp(name, ((const image_native *)entry)->name);
}

static void bind_native(txMachine *the) {
  const char *name = fxToString(the, mxArgv(0));
  const image_native *found = bsearch(name, image_natives, (size_t)image_native_count, sizeof *found, compare_native);
  if (!found)
    mxUnknownError("no native %s", name);
  mxResult->kind = XS_REFERENCE_KIND;
  mxResult->value.reference = (txSlot *)&found->instance;
}

void xs_host_run(void *stack_limit) {
  c_stack_limit = stack_limit;
  txMachine *the = fxCreateMachine(&creation, "polypanel", NULL, XS_NO_ID);
  if (!the)
    port_crash("no room for the XS machine");
  fxBeginHost(the);
  mxTry(the) {
    fxNewHostFunction(the, bind_native, 1, XS_NO_ID, XS_NO_ID);
    mxPush(mxGlobal);
    mxSetID(fxID(the, "native"));
    mxPop();
    run_script(the, 0);
    mxPop();
  }
  mxCatch(the) {
    mxPush(mxException);
    port_crash(fxToString(the, the->stack));
  }
  fxEndHost(the);
  fxDeleteMachine(the);
}
