#!/usr/bin/env python3
"""Greets on a Digole display, and waits for a touch: python3 host.py PORT"""

import struct
import sys

import serial


def send(letters, *numbers):
    """A number from 255 up is 255 and the rest."""
    data = [byte for n in numbers for byte in ([n] if n < 255 else [255, n - 255])]
    display.write(letters.encode() + bytes(data))


with serial.Serial(sys.argv[1], 9600) as display:
    send("CL")
    send("SC", 0b000_111_00)
    send("FR", 20, 20, 200, 30)
    send("SF", 18)
    send("ETP", 20, 60)
    send("TTHello", 0)

    send("RPNXYW")
    print("touch at", *struct.unpack(">HH", display.read(4)))
