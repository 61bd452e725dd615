#!/usr/bin/env python3
"""Greets on a Clever display, and waits for a touch: python3 host.py PORT"""

import struct
import sys

import serial

ACK, TOUCH = b"\x06", b"\x41"
BACKGROUND, FONT_1 = 0x01, 0x10
GREEN, BLACK = b"\x00\xff\x00", b"\x00\x00\x00"


def send(mode, layout, *values):
    body = struct.pack(">B" + layout, mode, *values)
    packet = bytes([0x01, len(body) + 7, 0x02, 0x04]) + body + b"\x0a"
    display.write(packet + bytes([sum(packet) % 256, 0x0D]))
    if display.read(1) != ACK:
        sys.exit(f"mode {mode:02X} got no ACK")


with serial.Serial(sys.argv[1], 115200) as display:
    send(0x36, "4H", 0, 0, 479, 319)
    send(0x35, "B4HB3s", BACKGROUND, 20, 20, 200, 30, 6, GREEN)
    send(0x31, "BBHH3s3s5s", FONT_1 | BACKGROUND, 0, 20, 40, GREEN, BLACK, b"Hello")

    display.read_until(TOUCH)
    print("touch at", *struct.unpack(">HH", display.read(4)))
