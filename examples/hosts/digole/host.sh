#!/bin/sh
# Greets on a Digole display: sh host.sh PORT
set -eu
stty 9600 raw -echo <"$1"
exec 3<>"$1"

printf 'CL' >&3
printf 'SC\034' >&3 # green, as RRRGGGBB in octal
printf 'FR\024\024\310\036' >&3 # a bar from (20, 20) to (200, 30)
printf 'SF\022ETP\024\074' >&3 # font 18, with the baseline at (20, 60)
printf 'TT%s\000' 'Hello' >&3
