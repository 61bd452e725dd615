#!/usr/bin/env python3
"""A two-channel oscilloscope for the DWIN protocol. It needs no pictures or fonts on the display.

    python3 host.py PORT                     # runs until interrupted; needs pyserial
    python3 host.py > oscilloscope.trace     # prints a few sweeps as a trace
"""

import itertools
import math
import struct
import sys
import time

SCREEN, PANEL, GRID, LABEL, WHITE = 0x0841, 0x18E4, 0x2187, 0x8CB4, 0xFFFF
YELLOW, CYAN, GREEN = 0xFEA5, 0x2EDF, 0x360C
SMALL, NORMAL, LARGE = 1, 2, 3  # 6x12, 8x16 and 12x24

LEFT, TOP, DIVISION, COLUMNS, ROWS = 8, 40, 30, 12, 8
RIGHT, BOTTOM = LEFT + COLUMNS * DIVISION, TOP + ROWS * DIVISION
STEP, PERIOD = 2, 60
POINTS = COLUMNS * DIVISION // STEP + 1
GRID_LINES, READINGS = 0x400, 0x500  # addresses in the display's RAM
WORDS_IN_A_FRAME = 120
OPAQUE = 0xC0  # the text mode that draws both colours
TWO_DECIMALS, ONE_DECIMAL = 0x1204, 0x2104  # the formats 0.00 and 00.0, in 12x24


def sine(phase):
    return 52 + 45 * math.sin(2 * math.pi * phase)


def ringing_square(phase):
    since_edge = phase % 0.5
    swing = 1 - 2 * math.exp(-13 * since_edge) * math.cos(75 * since_edge)
    return 45 + 19 * (swing if phase < 0.5 else -swing)


# The wave, its address, the row of its zero and its colour.
CHANNELS = [(sine, 0x000, 152, YELLOW), (ringing_square, 0x200, 265, CYAN)]


class Trace:
    sweeps = range(30)

    def __init__(self):
        print("# settings: protocol=dwin\n# A two-channel oscilloscope. Made by host.py.")

    def note(self, text):
        print(f"\n# {text}")

    def write(self, frame):
        print(frame.hex(" ").upper())

    def wait(self, milliseconds):
        print("wait", milliseconds)


class Port:
    sweeps = itertools.count()

    def __init__(self, path):
        import serial

        self.write = serial.Serial(path, 115200).write

    def note(self, text):
        pass

    def wait(self, milliseconds):
        time.sleep(milliseconds / 1000)


display = Port(sys.argv[1]) if len(sys.argv) > 1 else Trace()


def send(code, layout="", *values):
    display.write(b"\xAA" + bytes.fromhex(code) + struct.pack(">" + layout, *values) + b"\xCC\x33\xC3\x3C")


def fill(color, *corners):
    send("40", "2H", color, SCREEN)
    send("5B", "4H", *corners)


def text(x, y, size, color, background, string):
    send("98", f"2H3B2H{len(string)}s", x, y, 0, OPAQUE, size, color, background, string.encode("cp1252"))


def store(address, words):
    for start in range(0, len(words), WORDS_IN_A_FRAME):
        part = words[start : start + WORDS_IN_A_FRAME]
        send("C0", f"{1 + len(part)}H", address + start, *part)


def draw_frame():
    display.note("The title bar and the status line")
    fill(SCREEN, 0, 0, 479, 319)
    fill(PANEL, 0, 0, 479, 31)
    text(8, 4, LARGE, WHITE, PANEL, "Polyscope")
    text(152, 8, NORMAL, LABEL, PANEL, "250 µs/div   Trigger CH1")
    fill(GREEN, 420, 6, 471, 25)
    text(434, 8, NORMAL, SCREEN, GREEN, "RUN")
    for x, color, name, scale in [(LEFT, YELLOW, "CH1", "1 V/div  DC"), (192, CYAN, "CH2", "2 V/div  DC")]:
        fill(color, x, 290, x + 35, 309)
        text(x + 6, 292, NORMAL, SCREEN, color, name)
        text(x + 44, 292, NORMAL, color, SCREEN, scale)
    text(394, 294, SMALL, LABEL, SCREEN, "60 kS/s")

    display.note("A card for each reading")
    cards = [("Frequency", "kHz", YELLOW), ("Peak to peak", "V", YELLOW), ("Duty cycle", "%", CYAN), ("Overshoot", "%", CYAN)]
    for index, (name, unit, color) in enumerate(cards):
        y = TOP + 62 * index
        fill(PANEL, 376, y, 471, y + 54)
        fill(color, 376, y, 377, y + 54)
        text(384, y + 6, SMALL, LABEL, PANEL, name)
        text(450, y + 33, SMALL, LABEL, PANEL, unit)


def store_shapes():
    display.note("The grid and both waves go into the RAM once")
    columns = [(x, TOP, x, BOTTOM, GRID) for x in range(LEFT, RIGHT + 1, DIVISION)]
    rows = [(LEFT, y, RIGHT, y, GRID) for y in range(TOP, BOTTOM + 1, DIVISION)]
    store(GRID_LINES, [word for line in columns + rows for word in line])
    for wave, address, _, _ in CHANNELS:
        store(address, [round(wave(sample % PERIOD / PERIOD)) for sample in range(POINTS + PERIOD)])


def sweep(number):
    display.note(f"Sweep {number + 1}: replace the curves, mend the grid, and put the curves back on top")
    new, old = 2 * number % PERIOD, 2 * (number - 1) % PERIOD
    for _, address, zero, color in CHANNELS:
        send("C104", "4H2B3H", address + new, LEFT, zero, POINTS, 1, STEP, color, address + old, SCREEN)
    send("C102", "2H", GRID_LINES, COLUMNS + ROWS + 2)
    for _, address, zero, color in CHANNELS:
        send("C103", "4H3BH", address + new, LEFT, zero, POINTS, 1, STEP, 16, color)
    if number % 5 == 0:
        drift = round(2 * math.sin(number))
        readings = [(TWO_DECIMALS, 100), (TWO_DECIMALS, 300 + drift)]
        readings += [(ONE_DECIMAL, 500 - drift), (ONE_DECIMAL, 584 + drift)]
        records = [(mode, 384, TOP + 62 * n + 23, WHITE, PANEL, 0, value) for n, (mode, value) in enumerate(readings)]
        store(READINGS, [word for record in records for word in record])
        send("C108", "HB", READINGS, len(records))
    display.wait(60)


draw_frame()
store_shapes()
for number in display.sweeps:
    sweep(number)
