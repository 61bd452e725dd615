#!/bin/sh
# Greets on a DWIN display: sh host.sh PORT
set -eu
stty 115200 raw -echo <"$1"
exec 3<>"$1"

# Frames a command and its data, given in hex.
send() {
  for byte in aa "$@" cc 33 c3 3c; do printf %b "\\0$(printf %o "0x$byte")"; done >&3
}

send 40  07 e0  00 00 # green on black, as RGB565
send 52 # clear the screen
send 5b  00 14 00 14  00 c8 00 1e # a bar from (20, 20) to (200, 30)
send 6f  00 14 00 28  48 65 6c 6c 6f # "Hello" at (20, 40)
