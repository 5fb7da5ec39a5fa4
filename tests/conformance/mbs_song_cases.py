"""MML compiled to .mbs: its notes against MGSDRV's, and the Z80 player against the C driver."""
import math
from collections import defaultdict
from functools import partial
from pathlib import Path

import common
import songs
from common import NTSC_FRAME, tool

DRUMS = {"bd": 16, "sd": 8, "tom": 4, "cym": 2, "hh": 1}
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def struck(log):
    """For each channel, its key-ons as (frame, note)."""
    registers, notes, waiting = [0] * 256, defaultdict(list), {}
    for cycle, _, reg, value in common.read_reglog(log):
        rising, registers[reg] = value & ~registers[reg], value
        if reg == 0xBD:
            for name in (name for name, bit in DRUMS.items() if rising & bit):
                notes[name].append((cycle // NTSC_FRAME, 0))
        elif 0xB0 <= reg <= 0xB8 and rising & 0x20:
            waiting[reg - 0xB0] = cycle // NTSC_FRAME
        elif reg - 0xA0 in waiting:  # The MBIOS writes the low byte of the pitch after the key.
            high = registers[reg + 0x10]
            hertz = ((high & 3) << 8 | value) * 2 ** (high >> 2 & 7) * 3579545 / (72 << 20)
            notes[f"fm{reg - 0x9F}"].append((waiting.pop(reg - 0xA0), 69 + 12 * math.log2(hertz / 440)))
    return notes


def check_song(song, work):
    rows = [line.split() for line in song.path.with_suffix(".notes").read_text().splitlines()]
    if song.name == "so88e001":  # Its first hi-hat is a raw write to the YM2413.
        rows.remove(["0", "hh", "0"])
    last = int(rows[-1][0])
    tool("mmlc", song.path, "-o", work / "song.mbs")
    tool("fmrender", work / "song.mbs", "--length", (last + 60) * NTSC_FRAME / 3579545, "-o", work / "song.reglog")
    found = struck(work / "song.reglog")
    lead = min(notes[0][0] for notes in found.values()) - int(rows[0][0])
    for name in {row[1] for row in rows}:
        expected = [(int(frame), int(note)) for frame, channel, note in rows if channel == name]
        assert len(found[name]) >= len(expected), f"{name} has {len(found[name])} of {len(expected)} notes"
        for (frame, note), (real_frame, real_note) in zip(found[name], expected):
            assert abs(frame - lead - real_frame) <= 1, f"{name}: frame {frame - lead} for {real_frame}"
            assert abs(note - real_note) < (0.6 if song.fits == "no" else 0.1), f"{name}, frame {real_frame}: {note:.2f} for {real_note}"
    tool("mbs-z80", work / "song.mbs")


def check_example(path, work):
    tool("mmlc", "-Werror", path, "-o", work / "song.mbs")
    tool("mbs-z80", work / "song.mbs")


def cases():
    for song in songs.all_songs():
        yield song.name, partial(check_song, song)
    for path in sorted(EXAMPLES.glob("*.mml")):
        if "#target" not in path.read_text() or "#target msx-audio" in path.read_text():
            yield path.stem, partial(check_example, path)
