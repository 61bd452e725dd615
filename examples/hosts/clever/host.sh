#!/bin/sh
# Greets on a Clever display: sh host.sh PORT
set -eu
stty 115200 raw -echo <"$1"
exec 3<>"$1"

# Sends a mode and its parameters, given in hex, and waits for the ACK.
send() {
  set -- 01 "$(printf %02x $(($# + 7)))" 02 04 "$@" 0a
  sum=0
  for byte; do sum=$(((sum + 0x$byte) % 256)); done
  for byte in "$@" "$(printf %02x $sum)" 0d; do printf %b "\\0$(printf %o "0x$byte")"; done >&3
  [ "$(dd bs=1 count=1 <&3 2>/dev/null)" = "$(printf '\006')" ]
}

send 36  00 00 00 00  01 df 01 3f # erase the screen
send 35 01  00 14 00 14  00 c8 00 1e  06  00 ff 00 # a green bar from (20, 20) to (200, 30)
send 31 11 00  00 14 00 28  00 ff 00  00 00 00  48 65 6c 6c 6f # "Hello" at (20, 40)
