// For a native that has the handlers, their context and the rejecter as its first arguments, and two variables.
#pragma once

#include "../../system/binding.h"
#include "grammar.h"

void dispatch_command(xsMachine *the, const view *bytes, const parsed *command);
void dispatch_fault(xsMachine *the, verdict fault, int code);
