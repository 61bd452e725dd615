// Runs commands from storage, within bounds.
#include "../../drivers/link/link_pauses.h"
#include "../../system/work_limit.h"
#include "command_stream.h"
#include "dispatch.h"

// Stored commands may call others. These bound the whole tree.
#define MOST_DEPTH 4
#define MOST_STEPS 100000
#define MOST_STORED_MS 30000

static struct {
  int depth, steps;
  uint32_t started_at;
  bool ended, runaway;
} stored;

static void run_stored(xsMachine *the, command_origin *origin) {
  bool framed = the_grammar.header.length;
  while (origin->position < origin->bytes.end && !stored.ended && !stored.runaway && work_may_continue()) {
    parsed command;
    verdict result = match_command(&origin->bytes, origin->position, framed ? END_OF_VIEW : END_OF_LAYOUT, &command);
    origin->position = result == MATCH ? command.end : framed ? origin->bytes.end : origin->position + 1;
    if (result == MATCH) {
      dispatch_keep_payload(&origin->bytes, &command);
      dispatch_command(the, &command);
    } else if (framed) {
      dispatch_fault(the, result, command.code);
    }
    link_pauses_watch(port_link_received());
    stored.runaway |= ++stored.steps > MOST_STEPS || port_millis() - stored.started_at > MOST_STORED_MS;
  }
}

void xs_dispatch_stored(xsMachine *the) {
  xsmcVars(2);
  command_origin origin = {
      .bytes = {.stored = true,
                .stored_forms = !ARG_BOOL(6),
                .paused = true,
                .source = ARG_INT(3),
                .end = (uint32_t)ARG_INT(5)},
      .position = (uint32_t)ARG_INT(4),
  };
  if (!stored.depth) {
    stored.steps = 0;
    stored.started_at = port_millis();
    stored.runaway = false;
  }
  stored.runaway |= stored.depth == MOST_DEPTH;

  command_origin *outer = stream_origin;
  stream_close();
  stream_origin = &origin;
  stored.depth++;
  stored.ended = false;
  run_stored(the, &origin);
  stored.ended = false;
  stored.depth--;
  stream_origin = outer;
  if (stored.runaway && !stored.depth)
    xsUnknownError("stored commands stopped: they call themselves or do not end");
}

void xs_dispatch_end_stored(xsMachine *the) {
  stored.ended = true;
}

void xs_dispatch_is_stored(xsMachine *the) {
  RETURN_BOOL(stored.depth);
}
