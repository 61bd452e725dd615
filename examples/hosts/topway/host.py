#!/usr/bin/env python3
"""Fills in the page of examples/topway-thermostat, and waits for a key to change a variable: python3 host.py PORT"""

import struct
import sys

import serial

TAIL = b"\xcc\x33\xc3\x3c"
REPORT = b"\xaa\x77"
ROOM, TEMPERATURE = 0x000080, 0x080002


def send(command, layout="", *values):
    display.write(b"\xaa" + struct.pack(">B" + layout, command, *values) + TAIL)


with serial.Serial(sys.argv[1], 115200) as display:
    send(0x42, "I6s", ROOM, b"Hello\0")
    send(0x3D, "Ih", TEMPERATURE, 195)

    display.read_until(REPORT)
    print("VP %06X is now %d" % struct.unpack(">Ih", display.read(6)))
