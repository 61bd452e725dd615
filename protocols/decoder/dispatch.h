// For a native that has the handlers, their context and the rejecter as its first arguments, and two variables.
#pragma once

#include "../../system/binding.h"
#include "grammar.h"

extern uint8_t dispatch_payload[MOST_PAYLOAD_BYTES];

// Copies the command's variable field to PAYLOAD, so that its place in the ring can be given up.
void dispatch_keep_payload(const view *bytes, const parsed *command);
// False if the handler threw.
bool dispatch_command(xsMachine *the, const parsed *command);
void dispatch_fault(xsMachine *the, verdict fault, int code);
