// Calls the handler of a matched command, or the rejecter.
#include "dispatch.h"

#include "command_stream.h"

// Every entry point takes these first.
#define HANDLERS xsArg(0)
#define CONTEXT xsArg(1)
#define REJECT xsArg(2)

uint8_t dispatch_payload[MOST_PAYLOAD_BYTES];

static void reject(xsMachine *the, xsSlot cause, int code) {
  xsmcSetInteger(xsVar(1), code);
  xsCallFunction2(REJECT, CONTEXT, cause, xsVar(1));
}

void dispatch_fault(xsMachine *the, verdict fault, int code) {
  xsmcSetInteger(xsVar(0), fault - FAULT_NOISE);
  reject(the, xsVar(0), code);
}

PORT_HOT static void call_handler(xsMachine *the, const parsed *command) {
  char last_field = command->count ? command->rule->layout[command->count - 1] : 0;
  if (last_field == FIELD_TEXT || last_field == FIELD_LINE)
    stream_open_text(last_field == FIELD_LINE);
  xsmcGetIndex(xsVar(0), HANDLERS, command->rule->handler);
  fxOverflow(the, -XS_FRAME_COUNT - 1 - command->count, NULL, 0);
  fxPush(CONTEXT);
  fxPush(xsVar(0));
  fxCall(the);
  fxPush(CONTEXT);
  for (int i = 0; i < command->count; i++)
    fxInteger(the, --the->stack, command->values[i]);
  fxRunCount(the, 1 + command->count);
  the->stack++;
  if (!stream_close())
    xsUnknownError("the data stopped short of its length");
}

PORT_HOT bool dispatch_command(xsMachine *the, const parsed *command) {
  volatile bool done = false;
  xsTry {
    call_handler(the, command);
    done = true;
  }
  xsCatch {
    xsVar(0) = xsException;
  }
  if (!done) {
    stream_close();
    reject(the, xsVar(0), command->code);
  }
  return done;
}

PORT_HOT void dispatch_keep_payload(const view *bytes, const parsed *command) {
  for (uint32_t i = 0; i < command->payload_length; i++)
    dispatch_payload[i] = view_byte(bytes, command->payload + i);
  source_set_payload(dispatch_payload, command->payload_length);
}
