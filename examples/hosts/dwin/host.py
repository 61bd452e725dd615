#!/usr/bin/env python3
"""Greets on a DWIN display, and waits for a touch: python3 host.py PORT"""

import struct
import sys

import serial

TAIL = b"\xcc\x33\xc3\x3c"
PRESS = b"\xaa\x73"
GREEN, BLACK = 0x07E0, 0x0000


def send(command, layout="", *values):
    display.write(b"\xaa" + struct.pack(">B" + layout, command, *values) + TAIL)


with serial.Serial(sys.argv[1], 115200) as display:
    send(0x40, "HH", GREEN, BLACK)
    send(0x52)
    send(0x5B, "4H", 20, 20, 200, 30)
    send(0x6F, "HH5s", 20, 40, b"Hello")

    display.read_until(PRESS)
    print("touch at", *struct.unpack(">HH", display.read(4)))
