// Start-up, time and health.
#include "desktop_channel.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "../../../build/xs/host.h"

#define C_STACK_BYTES (1 << 20)
// Processor time, so a loaded machine or an idle simulator is never taken for a hang.
#define HANG_SECONDS 1

static port_reset reset_reason;
static double boot_time;
static double watchdog_period = INFINITY, watchdog_due = INFINITY;
static volatile sig_atomic_t alive;

// A loop that calls no port function stops virtual time, and the watchdog with it. This stands in.
static void check_for_hang(int signal) {
  static const char message[] = "it loops without feeding the watchdog\n";
  (void)signal;
  if (!alive)
    _exit(write(STDERR_FILENO, message, sizeof message - 1) < 0 ? 1 : 2);
  alive = false;
}

int main(void) {
  setvbuf(stdout, NULL, _IOLBF, 0);
  channel_answer boot = channel_ask((channel_message){.kind = MESSAGE_BOOT});
  reset_reason = (port_reset)(boot.value & ~BOOT_TRACING);
  desktop_trace_enable(boot.value & BOOT_TRACING);
  boot_time = channel_now();
  desktop_flash_load(boot.bytes, boot.count);

  sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = check_for_hang, .sa_flags = SA_RESTART}, NULL);
  setitimer(ITIMER_VIRTUAL, &(struct itimerval){{HANG_SECONDS, 0}, {HANG_SECONDS, 0}}, NULL);

  xs_host_run((void *)((uintptr_t)__builtin_frame_address(0) - C_STACK_BYTES));
  channel_end(PORT_POWER_ON, "");
}

static uint64_t uptime(void) {
  channel_spend(POLL_MICROSECONDS);
  return (uint64_t)(channel_now() - boot_time);
}

uint32_t port_millis(void) {
  return (uint32_t)(uptime() / 1000);
}

uint32_t port_micros(void) {
  return (uint32_t)uptime();
}

void port_sleep(uint32_t microseconds, uint32_t received, port_mood mood) {
  if (port_link_received() == received)
    channel_ask((channel_message){.kind = MESSAGE_WAIT, .values = {microseconds, mood}});
}

void port_delay(uint32_t microseconds) {
  channel_spend(microseconds);
}

void port_watchdog_start(uint32_t milliseconds) {
  watchdog_period = milliseconds * 1000.0;
  port_watchdog_feed();
}

void port_watchdog_feed(void) {
  channel_spend(POLL_MICROSECONDS);
  watchdog_due = channel_now() + watchdog_period;
}

void desktop_watchdog_check(void) {
  alive = true;
  if (channel_now() > watchdog_due)
    channel_end(PORT_WATCHDOG, "");
}

_Noreturn void port_restart(void) {
  channel_end(PORT_REQUESTED, "");
}

_Noreturn void port_crash(const char *cause) {
  channel_end(PORT_CRASH, cause);
}

port_reset port_reset_reason(void) {
  return reset_reason;
}

// A 64-bit process says nothing about a board's RAM, so this port gives no figure.
uint32_t port_free_ram(void) {
  return 0;
}

void port_ready(void) {
  channel_tell((channel_message){.kind = MESSAGE_READY});
  // The host may begin at once, which the last horizon did not allow for.
  channel_synchronise();
}

void port_report(uint32_t offset, const char *message) {
  channel_tell((channel_message){MESSAGE_REPORT, {offset}, message, strlen(message)});
}
