#!/bin/sh
# Fills in the page of examples/topway-thermostat: sh host.sh PORT
set -eu
stty 115200 raw -echo <"$1"
exec 3<>"$1"

# Frames a command and its data, given in hex.
send() {
  for byte in aa "$@" cc 33 c3 3c; do printf %b "\\0$(printf %o "0x$byte")"; done >&3
}

send 42  00 00 00 80  48 65 6c 6c 6f 00 # the room's name is "Hello"
send 3d  00 08 00 02  00 c3 # its temperature is 19.5
