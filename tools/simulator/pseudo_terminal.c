// A pseudo-terminal behind a symbolic link, which Node cannot make by itself. What a host writes to it comes out on
// standard output, and standard input goes to the host. Standard error gets a line for each event: "ready", "open",
// "closed", or a failure. It ends, and removes the link, when standard input does.
#define _XOPEN_SOURCE 600
#define _DEFAULT_SOURCE
#define _DARWIN_C_SOURCE

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

// Nothing announces that a host has opened the port, so it is looked at this often.
#define LOOK_MS 10

static const char *link_path;

static void leave(int signal) {
  (void)signal;
  unlink(link_path);
  _exit(0);
}

static void check(bool succeeded) {
  if (succeeded)
    return;
  fprintf(stderr, "%s\n", strerror(errno));
  exit(1);
}

// A host such as `cat` sets nothing up, and must not meet echo, line editing, or replies that the last one left unread.
static void make_fresh(const char *device) {
  struct termios modes;
  int port = open(device, O_RDWR | O_NOCTTY | O_NONBLOCK);
  if (port < 0)
    return;
  if (tcgetattr(port, &modes) == 0) {
    cfmakeraw(&modes);
    tcsetattr(port, TCSANOW, &modes);
  }
  tcflush(port, TCIFLUSH);
  close(port);
}

static short state_of(int descriptor, short events) {
  struct pollfd watched = {descriptor, events, 0};
  return poll(&watched, 1, 0) > 0 ? watched.revents : 0;
}

int main(int argc, char **argv) {
  if (argc != 2)
    return 2;
  int terminal = posix_openpt(O_RDWR | O_NOCTTY);
  check(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
  check(fcntl(terminal, F_SETFL, O_NONBLOCK) == 0);
  const char *device = ptsname(terminal);
  make_fresh(device);
  check(symlink(device, link_path = argv[1]) == 0);
  signal(SIGTERM, leave);
  signal(SIGPIPE, leave);
  fputs("ready\n", stderr);

  for (bool open = false;;) {
    char bytes[1024];
    short port = state_of(terminal, POLLIN);
    bool held = !(port & POLLHUP), readable = port & POLLIN;
    if (open != (held || readable)) {
      if (open)
        make_fresh(device);
      fputs((open = !open) ? "open\n" : "closed\n", stderr);
    }

    // While Node takes no more, the bytes stay in the terminal, which holds the host back as a real line would.
    bool passing = readable && state_of(STDOUT_FILENO, POLLOUT);
    ssize_t count = passing ? read(terminal, bytes, sizeof bytes) : 0;
    if (count > 0 && write(STDOUT_FILENO, bytes, (size_t)count) != count)
      leave(0);

    struct pollfd watched[] = {{STDIN_FILENO, POLLIN, 0}, {held && !readable ? terminal : -1, POLLIN, 0}};
    if (poll(watched, 2, count > 0 ? 0 : held && !readable ? -1 : LOOK_MS) <= 0 || !watched[0].revents)
      continue;
    if ((count = read(STDIN_FILENO, bytes, sizeof bytes)) <= 0)
      leave(0);
    // As on a wire, a reply that nobody takes is gone.
    if (!(state_of(terminal, POLLIN) & POLLHUP) && write(terminal, bytes, (size_t)count) < 0)
      check(errno == EAGAIN || errno == EIO);
  }
}
