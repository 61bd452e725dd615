// Runs the host's commands as they arrive, and listens for the escape between them.
#include "../../system/health.h"
#include "../../system/timing.h"
#include "../../system/work_limit.h"
#include "dispatch.h"

// A time-out this short is part of answering the host, so the firmware has not caught up before it.
#define PROMPT_TIMEOUT_MS 250

// A good frame that follows this much silence is never taken for the rest of an unfinished one.
#define FRESH_START_MS 1000

// A packet on its way may ask for an answer, so a timer waits this long for it: twelve bytes at 115,200 baud.
#define PACKET_GRACE_MICROSECONDS 1100

// A timer that is always due, as a sliced redraw is, lets a burst of commands run for this long between its turns.
#define BURST_MS 4

typedef struct {
  uint8_t bytes[16];
  uint8_t length;
} short_bytes;

static short_bytes acknowledgement, escape;
static int32_t escape_silence_ms;
static uint32_t escape_position; // where the last long silence fell between commands
static bool escape_possible;
static uint32_t fresh_position; // where such a silence fell inside a frame
static bool fresh_possible;
static bool starved;         // the last step wanted more bytes
static bool resynchronising; // the bytes up to the next frame belong to a fault already reported

// FAULT_NOISE if the bytes are not the escape.
static verdict match_escape(const view *bytes) {
  if (!escape.length || !escape_possible || (int32_t)(escape_position - the_link.position) < 0)
    return FAULT_NOISE;
  for (uint32_t i = 0; i < escape.length; i++) {
    if (escape_position + i == bytes->end)
      return bytes->paused ? FAULT_NOISE : NEED_MORE;
    escape_possible = link_byte(escape_position + i) == escape.bytes[i];
    if (!escape_possible)
      return FAULT_NOISE;
  }
  return MATCH;
}

// The next two are rare, so they are out of line, which keeps them out of RAM.

// Even with no time-out, a host that has started again gets its frame run. FAULT_NOISE if it has not.
__attribute__((noinline)) static verdict match_fresh_start(const view *bytes, parsed *command) {
  if (fresh_position == bytes->end)
    return FAULT_NOISE;
  bool ahead = (int32_t)(fresh_position - the_link.position) > 0;
  verdict result = ahead ? match_frame(bytes, fresh_position, command) : FAULT_NOISE;
  if (result == NEED_MORE && !bytes->paused)
    return NEED_MORE;
  fresh_possible = false;
  command->end = fresh_position;
  return result == MATCH ? FAULT_CUT_OFF : FAULT_NOISE;
}

// The host has stopped inside a command. It may be waiting for the answer to a good frame that a cut one hides.
__attribute__((noinline)) static verdict match_stopped(const view *bytes, parsed *command) {
  uint32_t start = the_link.position;
  bool framed = the_grammar.header.length;
  if (framed && find_good_frame(bytes, start, &command->end))
    return FAULT_CUT_OFF;
  command->end = bytes->end;
  if (!the_grammar.timeout_ms || link_silence_ms() < the_grammar.timeout_ms)
    return NEED_MORE;
  // A few letters of filler may look like the start of a code, as a stray byte may look like that of a header.
  bool begun = bytes->end - start >= (framed ? the_grammar.header.length : command->rule->code_length);
  return begun ? FAULT_CUT_OFF : FAULT_NOISE;
}

static verdict match_next(const view *bytes, parsed *command) {
  uint32_t start = the_link.position;
  bool framed = the_grammar.header.length;
  verdict result = fresh_possible ? match_fresh_start(bytes, command) : FAULT_NOISE;
  if (result != FAULT_NOISE)
    return result;
  result = framed ? match_frame(bytes, start, command) : match_command(bytes, start, END_OF_LAYOUT, command);
  if (result > NEED_MORE && !framed) {
    command->end = start + 1;
    return FAULT_NOISE;
  }
  return result == NEED_MORE && bytes->paused ? match_stopped(bytes, command) : result;
}

// Sleeps until a byte comes, a timer is due, or the silence has a meaning.
static void await_bytes(const view *bytes) {
  int32_t left = alarm_left(), silence = link_silence_ms();
  port_mood mood = alarm_mood();
  if (the_link.position != bytes->end) {
    int32_t meaningful = bytes->paused ? the_grammar.timeout_ms : the_link.pause_ms;
    if (meaningful && meaningful - silence < left)
      left = meaningful - silence;
    if (meaningful && meaningful <= PROMPT_TIMEOUT_MS)
      mood = PORT_WORKING;
  }
  port_link_idle(bytes->end);
  port_link_flag(the_link.position != bytes->end);
  sleep_for(left, bytes->end, mood);
}

// One command, one fault, or one sleep. True for the escape sequence.
PORT_HOT static bool step_link(xsMachine *the) {
  // A stray header with no time-out must not lock the escape out, so an unfinished frame counts as idle.
  bool idle = the_link.position == the_link.received || (the_grammar.header.length && starved);
  if (idle && link_silence_ms() >= escape_silence_ms) {
    escape_position = the_link.received;
    escape_possible = true;
    if (the_link.position != the_link.received && link_silence_ms() >= FRESH_START_MS) {
      fresh_position = the_link.received;
      fresh_possible = true;
    }
  }
  resynchronising |= !link_poll();
  view bytes = {.end = the_link.received, .paused = the_link.paused};

  parsed command;
  command.code = 0;
  verdict result = the_link.position == bytes.end ? NEED_MORE : match_escape(&bytes);
  if (result == MATCH) {
    link_consume(escape_position + escape.length);
    return true;
  }
  if (result != NEED_MORE)
    result = match_next(&bytes, &command);
  starved = result == NEED_MORE;
  if (starved) {
    await_bytes(&bytes);
    return false;
  }

  health_offset = the_link.position;
  if (result == MATCH)
    dispatch_keep_payload(&bytes, &command);
  link_consume(command.end);
  if (result == MATCH) {
    counters.commands++;
    port_link_flag(true);
    port_trace_command(health_offset, command.rule->handler, command.values, command.count, dispatch_payload,
                       command.payload_length);
    if (!dispatch_command(the, &command))
      counters.commands--;
    else if (acknowledgement.length)
      link_send(acknowledgement.bytes, acknowledgement.length);
    port_trace_end();
  } else if (result != FAULT_NOISE || !(the_grammar.filler || resynchronising)) {
    dispatch_fault(the, result, command.code);
  }
  resynchronising = result == FAULT_NOISE || result == FAULT_LENGTH;
  return false;
}

// Sleeps until there is more of a packet that has begun, but not past the deadline. False if there is nothing to await.
static bool await_packet(uint32_t deadline) {
  int32_t left = (int32_t)(deadline - port_micros());
  if (left <= 0 || the_link.position == port_link_received())
    return false;
  if (starved)
    port_sleep((uint32_t)left, the_link.received, PORT_WORKING);
  return true;
}

// Returns true for the escape, and false once a timer is due.
PORT_HOT void xs_dispatch_link(xsMachine *the) {
  xsmcVars(2);
  work_renew();
  const uint32_t entered_at = port_millis();
  uint32_t deadline = 0;
  bool overdue = false;
  for (;;) {
    uint32_t before = the_link.position;
    port_watchdog_feed();
    bool escaped = step_link(the);
    work_renew();
    if (escaped)
      RETURN_BOOL(true);
    bool in_burst = the_link.position != before && the_link.position != the_link.received;
    if (alarm_left() > 0 || (in_burst && port_millis() - entered_at < BURST_MS)) {
      overdue = false;
      continue;
    }
    if (!overdue)
      deadline = port_micros() + PACKET_GRACE_MICROSECONDS;
    overdue = true;
    if (!await_packet(deadline))
      RETURN_BOOL(false);
  }
}

static void set_bytes(short_bytes *to) {
  to->length = (uint8_t)source_copy(SOURCE_SCRATCH, 0, to->bytes, sizeof to->bytes);
}

void xs_dispatch_set_acknowledgement(xsMachine *the) {
  set_bytes(&acknowledgement);
}

// The bytes that wait behind a running command may be data, so here the escape needs silence on both sides.
void xs_dispatch_escape_waits(xsMachine *the) {
  static uint32_t after_silence;
  uint32_t before = the_link.received;
  bool silent = link_silence_ms() >= escape_silence_ms;
  resynchronising |= !link_poll();
  if (silent && the_link.received != before)
    after_silence = before;
  escape_position = after_silence;
  escape_possible = the_link.received - after_silence == escape.length && the_link.paused;
  RETURN_BOOL(match_escape(&(view){.end = the_link.received}) == MATCH);
}

void xs_dispatch_set_escape(xsMachine *the) {
  set_bytes(&escape);
  escape_silence_ms = ARG_INT(0);
}
