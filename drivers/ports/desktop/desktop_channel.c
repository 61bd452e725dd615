#include "desktop_channel.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define CHANNEL 3

typedef struct {
  double time;
  uint32_t kind, values[4], count;
  uint32_t commands, lost_bytes, released, padding;
} message_header;

typedef struct {
  double time, horizon;
  uint64_t levels;
  uint32_t value, count, arrived, padding;
} answer_header;

static uint8_t outbox[65536];
static size_t outbox_count;
static uint8_t *inbox;
static size_t inbox_size;
static double now;
// Nothing outside changes before this time, so the firmware may run up to it without asking.
static double horizon;
// Every answer brings the pins' levels, which hold until the firmware next does something.
static uint64_t levels;
static bool levels_hold;

// Without Node there is nobody left to tell.
static size_t moved(ssize_t result) {
  if (result > 0)
    return (size_t)result;
  if (result == 0 || errno != EINTR)
    _exit(1);
  return 0;
}

static void flush(void) {
  for (size_t done = 0; done < outbox_count;)
    done += moved(write(CHANNEL, outbox + done, outbox_count - done));
  outbox_count = 0;
}

static void put(const void *bytes, size_t count) {
  for (size_t done = 0; done < count;) {
    if (outbox_count == sizeof outbox)
      flush();
    size_t room = sizeof outbox - outbox_count;
    size_t part = count - done < room ? count - done : room;
    memcpy(outbox + outbox_count, (const uint8_t *)bytes + done, part);
    outbox_count += part;
    done += part;
  }
}

static void get(void *bytes, size_t count) {
  for (size_t done = 0; done < count;)
    done += moved(read(CHANNEL, (uint8_t *)bytes + done, count - done));
}

void channel_tell(channel_message message) {
  message_header header = {.time = now,
                           .kind = message.kind,
                           .count = (uint32_t)message.count,
                           .commands = counters.commands,
                           .lost_bytes = counters.lost_bytes,
                           .released = desktop_link_released()};
  memcpy(header.values, message.values, sizeof header.values);
  levels_hold = false;
  put(&header, sizeof header);
  put(message.bytes, message.count);
}

channel_answer channel_ask(channel_message message) {
  channel_tell(message);
  flush();

  answer_header header;
  get(&header, sizeof header);
  size_t size = (size_t)header.count + header.arrived;
  if (size >= inbox_size && !(inbox = realloc(inbox, inbox_size = size + 1)))
    port_crash("the desktop port is out of memory");
  get(inbox, size);

  now = header.time;
  horizon = header.horizon;
  levels = header.levels;
  levels_hold = true;
  desktop_link_store(inbox + header.count, header.arrived);
  desktop_watchdog_check();
  return (channel_answer){header.value, header.count, inbox};
}

_Noreturn void channel_end(port_reset reason, const char *cause) {
  channel_tell((channel_message){MESSAGE_END, {reason}, cause, strlen(cause)});
  flush();
  _exit(0);
}

double channel_now(void) {
  return now;
}

void channel_synchronise(void) {
  channel_ask((channel_message){.kind = MESSAGE_WAIT, .values = {0, PORT_WORKING}});
}

bool channel_pin_level(int pin) {
  if (!levels_hold)
    channel_synchronise();
  return levels >> pin & 1;
}

void channel_spend(double microseconds) {
  now += microseconds;
  desktop_watchdog_check();
  if (now >= horizon)
    channel_synchronise();
}
