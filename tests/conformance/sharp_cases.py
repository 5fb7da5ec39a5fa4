"""MGSC songs on the X1 and the X68000: each FM track that has a channel strikes the same notes."""
import math
from collections import defaultdict
from functools import partial

import common
import songs
from common import tool

TICK_CYCLES = {"x1": 66752, "x68000": 66560}


def struck(log, tick_cycles):
    """For each channel, its key-ons as (frame, note), with the note from the key code at 4 MHz."""
    registers, notes = [0] * 256, defaultdict(list)
    for cycle, chip, reg, value in common.read_reglog(log):
        if chip == "opm":
            registers[reg] = value
            if reg == 8 and value & 0x78:
                code, fraction = registers[0x28 + value % 8], registers[0x30 + value % 8]
                semitones = 12 * (code >> 4) + code % 16 - code % 16 // 4 + fraction / 256
                notes[value % 8].append((cycle // tick_cycles - 1, semitones + 13 + 12 * math.log2(4000000 / 3579545)))
    return notes


def check_song(song, target, work):
    rows = [line.split() for line in song.path.with_suffix(".notes").read_text().splitlines()]
    last = int(rows[-1][0])
    errors = tool("fmrender", "--target", target, song.path, "--length", (last + 2) * TICK_CYCLES[target] / 4e6, "-o", work / "song.reglog")[1]
    found = struck(work / "song.reglog", TICK_CYCLES[target])
    for channel in range(8):
        expected = [(int(frame), int(note)) for frame, name, note in rows if name == f"fm{channel + 1}"]
        if expected:
            common.assert_same([frame for frame, _ in found[channel]], [frame for frame, _ in expected], f"channel {channel}, key-on")
            # A detuned note may lie half-way between two. Key codes only name the note: the chip
            # rounds their pitch, and tests/unit/mml_sharp.c measures the tuning in the sound.
            tolerance = 0.6 if song.fits == "no" else 0.1
            for (frame, ours), (_, real) in zip(found[channel], expected):
                real += 12 * (real < 15)  # Below the chip's range.
                assert abs(ours - real) < tolerance, f"channel {channel}, frame {frame}: {ours:.2f} for {real}"
    assert target == "x1" or "psg" not in song.needs or "[-Wtrack]" in errors


def cases():
    for index, song in enumerate(songs.all_songs()):
        target = ("x1", "x68000")[index % 2]
        yield f"{song.name} ({target})", partial(check_song, song, target)
