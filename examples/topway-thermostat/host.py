#!/usr/bin/env python3
"""A thermostat for the Topway protocol. The pages in assets/ do all the drawing; this only keeps their variables.

    python3 host.py PORT                   # runs until interrupted; needs pyserial
    python3 host.py > thermostat.trace     # prints the first moments as a trace
"""

import math
import struct
import sys
import time

TAIL = bytes.fromhex("CC 33 C3 3C")

# The addresses of assets/project.json.
TARGET, TEMPERATURE, HUMIDITY, HEATING, MODE = range(0x080000, 0x08000A, 2)
HISTORY, POINTS = 0x060000, 96
HEAT, ECO, OFF = range(3)


def packet(code, layout, *values):
    return b"\xaa" + struct.pack(">B" + layout, code, *values) + TAIL


def write_number(address, value):
    return packet(0x3D, "Ih", address, round(value))


def start(now):
    """Sets the clock, and makes up a day of temperatures, in tenths of a degree."""
    day = [192 + 17 * math.cos(2 * math.pi * n / POINTS - 0.5) + 4 * math.sin(n / 3.5) for n in range(POINTS)]
    return [
        packet(0x9C, "6B", now[0] % 100, *now[1:6]),
        packet(0x4D, f"IH{POINTS}h", HISTORY, POINTS, *map(round, day)),
        write_number(HUMIDITY, 46),
    ]


class Room:
    def __init__(self):
        self.temperature = 208
        self.settings = {TARGET: 215, MODE: HEAT}
        self.received = b""

    def listen(self, data):
        """Takes the display's 0x77 reports of the settings."""
        *reports, self.received = (self.received + data).split(TAIL)
        for report in reports:
            if len(report) == 8 and report[1] == 0x77:
                address, value = struct.unpack(">Ih", report[2:])
                self.settings[address] = value

    def step(self):
        wanted = self.settings[TARGET] - (30 if self.settings[MODE] == ECO else 0)
        heating = self.settings[MODE] != OFF and self.temperature < wanted
        self.temperature = max(160, self.temperature + (0.6 if heating else -0.3))
        return [
            write_number(TEMPERATURE, self.temperature),
            write_number(HEATING, heating),
            packet(0x4E, "IHh", HISTORY, POINTS, round(self.temperature)),
        ]


def print_trace():
    def show(note, packets):
        print(f"\n# {note}", *(each.hex(" ").upper() for each in packets), sep="\n")

    room = Room()
    print("# settings: protocol=topway\n# A thermostat, whose pages are in assets/. Made by host.py.")
    show("The time, a day's history and the humidity", start((2026, 1, 15, 18, 42, 0)))
    for _ in range(3):
        show("The room warms up", room.step())
        print("wait 300")
    print("\n# A finger presses +\ntouch 153 236\nwait 100\nrelease")


def run(port):
    import serial

    room = Room()
    with serial.Serial(port, 115200, timeout=1) as display:
        display.write(b"".join(start(time.localtime())))
        while True:
            display.write(b"".join(room.step()))
            room.listen(display.read(4096))


if __name__ == "__main__":
    if len(sys.argv) > 1:
        run(sys.argv[1])
    else:
        print_trace()
