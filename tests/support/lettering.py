"""Fonts made for the tests, and screens that are written in them."""
import random

from PIL import Image

DRAWINGS = r"""
A     C     D     E     G     H     I   K     L    M       O     P     R     S     T     U     V     Y
.###. .#### ####. ##### .#### #...# ### #...# #... #.....# .###. ####. ####. .#### ##### #...# #...# #...#
#...# #.... #...# #.... #.... #...# .#. #..#. #... ##...## #...# #...# #...# #.... ..#.. #...# #...# #...#
#...# #.... #...# #.... #.... #...# .#. #.#.. #... #.#.#.# #...# #...# #...# #.... ..#.. #...# #...# .#.#.
#...# #.... #...# ####. #..## ##### .#. ##... #... #..#..# #...# ####. ####. .###. ..#.. #...# #...# ..#..
##### #.... #...# #.... #...# #...# .#. #.#.. #... #.....# #...# #.... #..#. ....# ..#.. #...# .#.#. ..#..
#...# #.... #...# #.... #...# #...# .#. #..#. #... #.....# #...# #.... #...# ....# ..#.. #...# .#.#. ..#..
#...# .#### ####. ##### .###. #...# ### #...# #### #.....# .###. #.... #...# ####. ..#.. .###. ..#.. ..#..

1   2     3
.#. .###. ####.
##. #...# ....#
.#. ....# ....#
.#. ..##. .###.
.#. .#... ....#
.#. #.... ....#
### ##### ####.
"""


def read_font(drawings):
    font = {}
    for block in drawings.strip().split("\n\n"):
        names, *rows = (line.split() for line in block.splitlines())
        font |= {name: [row[column] for row in rows] for column, name in enumerate(names)}
    return font


def rune(character):
    """A frame with a pattern inside that has nothing to do with the letter."""
    bits = random.Random(character)
    return ["######", *("#" + "".join(bits.choice("#.") for _ in range(4)) + "." for _ in range(5)), "#.####"]


PLAIN = read_font(DRAWINGS)
BOLD = {name: ["".join(min(pair) for pair in zip(row + ".", "." + row)) for row in rows] for name, rows in PLAIN.items()}
RUNES = {character: rune(character) for character in "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"}


def ink(font, phrase, x, y, pitch=None):
    """The pixels of a phrase. Without a pitch, the font is proportional."""
    for character in phrase:
        rows = font.get(character, ["...."])
        yield from ((x + dx, y + dy) for dy, row in enumerate(rows) for dx, pixel in enumerate(row) if pixel == "#")
        x += pitch or len(rows[0]) + 1


def page(*layers, width=256, height=212, paper=4):
    """Rows of colour numbers. Each layer is a colour and its pixels."""
    rows = [[paper] * width for _ in range(height)]
    for colour, pixels in layers:
        for x, y in pixels:
            rows[y][x] = colour
    return rows


def vram(rows, bits):
    """The rows of a bitmap mode that has so many bits for each pixel."""
    pixels, count = [colour for row in rows for colour in row], 8 // bits
    return bytes(sum(colour << (8 - bits * (i + 1)) for i, colour in enumerate(pixels[start:start + count]))
                 for start in range(0, len(pixels), count))


def patterns(font, characters):
    """Eight bytes for each character."""
    return b"".join(bytes(int(row.ljust(8, ".").replace("#", "1").replace(".", "0"), 2) for row in font.get(character, []))
                    .ljust(8, b"\0") for character in characters)


def save_sheet(path, font, *rows):
    """A picture of the font, in cells of 8 by 8."""
    sheet = Image.new("RGB", (8 * max(map(len, rows)), 8 * len(rows)), "white")
    for number, row in enumerate(rows):
        for pixel in ink(font, row, 0, 8 * number, pitch=8):
            sheet.putpixel(pixel, (0, 0, 0))
    sheet.save(path)
