#include "command_stream.h"

#include "../../drivers/link/link_pauses.h"
#include "../../system/binding.h"
#include "../../system/timing.h"
#include "../../system/work_limit.h"

// Short spans let the ring free up, and BUSY fall, while a long payload is drawn.
#define LONGEST_SPAN 512
#define NO_LIMIT 0x7FFFFFFFu
// Twice the longest pause that a known host library makes inside a command.
#define PATIENCE_MS 4000

typedef enum { CLOSED, BY_LENGTH, BY_ZERO, BY_LINE_END, BY_SILENCE } stream_end;

command_origin *stream_origin;

static struct {
  stream_end end;
  uint32_t start;   // position of offset 0
  uint32_t length;  // as far as known
  uint32_t checked; // how far a text is known to hold no terminator
  uint32_t opened_at;
  int32_t silence_ms;
  bool stopped, damaged;
} stream;

// The silence that ends a stream may be over by the time its bytes are read.
static void end_at_past_pause(void) {
  uint32_t length = link_bytes_before_pause(stream.start, stream.silence_ms);
  if (length && length < stream.length)
    stream.length = length;
}

// Waits for the byte at `position`, and lets go of all before it.
static span arriving(uint32_t position) {
  for (;;) {
    stream.damaged |= !link_poll();
    if (stream.end == BY_SILENCE)
      end_at_past_pause();
    int32_t held = (int32_t)(the_link.received - position);
    if ((int32_t)(position - the_link.position) < 0 || position - stream.start >= stream.length)
      return (span){0};
    link_consume(held > 0 ? position : the_link.received);
    if (held > 0) {
      work_exempt();
      uint32_t index = position % PORT_RING_SIZE, together = PORT_RING_SIZE - index;
      return (span){the_link.ring + index, (uint32_t)held < together ? (uint32_t)held : together};
    }
    bool begun = stream.end != BY_SILENCE || the_link.received != stream.start;
    int32_t waited = (int32_t)(port_millis() - stream.opened_at), silence = link_silence_ms();
    int32_t left = (begun ? stream.silence_ms : PATIENCE_MS) - (waited < silence ? waited : silence);
    stream.stopped |= left <= 0;
    if (stream.stopped)
      return (span){0};
    sleep_for(left, the_link.received, stream.end == BY_SILENCE && begun ? PORT_WORKING : PORT_CAUGHT_UP);
    // The silence may have begun before the stream was opened, and be long enough although a byte ended this sleep.
    if (stream.end == BY_SILENCE)
      link_pauses_watch(the_link.received);
  }
}

static span stored(uint32_t position) {
  const view *bytes = &stream_origin->bytes;
  span piece = position < bytes->end ? source_span(bytes->source, position) : (span){0};
  if (piece.length > bytes->end - position)
    piece.length = bytes->end - position;
  stream.stopped |= !piece.length;
  return piece;
}

static span fetch(uint32_t offset) {
  if (offset >= stream.length || stream.stopped)
    return (span){0};
  port_watchdog_feed();
  span piece = stream_origin ? stored(stream.start + offset) : arriving(stream.start + offset);
  uint32_t most = stream.length - offset < LONGEST_SPAN ? stream.length - offset : LONGEST_SPAN;
  if (piece.length > most)
    piece.length = most;
  return piece;
}

// Looks for the terminator in the next bytes of a text. False if there are none.
static bool check_text(void) {
  span piece = fetch(stream.checked);
  for (uint32_t i = 0; i < piece.length; i++, stream.checked++) {
    uint8_t byte = piece.bytes[i];
    if (!byte || (stream.end == BY_LINE_END && (byte == '\r' || byte == '\n'))) {
      stream.length = stream.checked;
      break;
    }
  }
  return piece.length;
}

static bool is_text(void) {
  return stream.end == BY_ZERO || stream.end == BY_LINE_END;
}

static span stream_span(uint32_t id, uint32_t offset) {
  while (is_text() && stream.checked <= offset)
    if (!check_text())
      return (span){0};
  span piece = stream.end == CLOSED ? (span){0} : fetch(offset);
  if (is_text() && piece.length > stream.checked - offset)
    piece.length = stream.checked - offset;
  return stream.damaged ? (span){0} : piece;
}

static void stream_open(stream_end end, uint32_t length, int32_t silence_ms) {
  stream_close();
  source_provide(SOURCE_STREAM, stream_span);
  stream.end = end;
  stream.start = stream_origin ? stream_origin->position : the_link.position;
  stream.length = length;
  stream.checked = 0;
  stream.opened_at = port_millis();
  stream.silence_ms = silence_ms;
  stream.stopped = stream.damaged = false;
}

void stream_open_text(bool line) {
  stream_open(line ? BY_LINE_END : BY_ZERO, NO_LIMIT, PATIENCE_MS);
}

PORT_HOT bool stream_close(void) {
  if (stream.end == CLOSED)
    return true;
  while (is_text() && check_text())
    ;
  // Even after an overrun the count of bytes is right, so the rest of a payload is never taken for commands.
  if (!is_text() && stream.length)
    fetch(stream.length - 1);

  uint32_t end = stream.start + stream.length + is_text();
  if (stream_origin)
    stream_origin->position = stream.stopped ? stream_origin->bytes.end : end;
  else if (!stream.stopped && stream.length != NO_LIMIT && (int32_t)(end - the_link.position) > 0)
    link_consume(end);
  bool whole = stream.end != BY_LENGTH || !(stream.stopped || stream.damaged);
  stream.end = CLOSED;
  return whole;
}

void xs_stream_open(xsMachine *the) {
  int32_t length = ARG_INT(0), silence_ms = xsmcArgc > 1 ? ARG_INT(1) : PATIENCE_MS;
  stream_open(length < 0 ? BY_SILENCE : BY_LENGTH, length < 0 ? NO_LIMIT : (uint32_t)length, silence_ms);
  RETURN_INT(SOURCE(SOURCE_STREAM, 0));
}

void xs_stream_close(xsMachine *the) {
  RETURN_BOOL(stream_close());
}

void xs_stream_peek(xsMachine *the) {
  if (stream_origin) {
    uint32_t position = stream_origin->position;
    RETURN_INT(position < stream_origin->bytes.end ? view_byte(&stream_origin->bytes, position) : -1);
  }
  uint32_t end = port_millis() + (uint32_t)ARG_INT(0);
  while (port_link_received() == the_link.position) {
    int32_t left = (int32_t)(end - port_millis());
    if (left <= 0)
      RETURN_INT(-1);
    port_link_idle(the_link.position);
    sleep_for(left, the_link.position, PORT_CAUGHT_UP);
  }
  RETURN_INT(link_byte(the_link.position));
}
