"""The MGSC songs of the reference material, and their notes as a YM2413 gets them."""
from collections import defaultdict, namedtuple

import common

Song = namedtuple("Song", "path name fits needs frames then")


def all_songs():
    folder = common.REFERENCE / "corpus/mml/mgsc"
    for row in common.table(folder / "index.tsv"):
        path = folder / row["file"]
        yield Song(path, path.stem, row["fits"], row["needs"].split(","), int(row["frames"]), row["then"])
    for path in common.find("vectors/mml/*.mml"):
        yield Song(path, path.stem, "once" if path.stem == "endless" else "yes", [], None, None)


def key_lines(writes, first_frame):
    """The lines of a .keys file, from the YM2413's writes in a register log."""
    frames = defaultdict(list)
    for cycle, chip, reg, value in writes:
        if chip == "opll":
            frames[cycle // common.NTSC_FRAME - first_frame].append((reg, value))
    registers, lines = [0] * 64, []
    for frame, frame_writes in frames.items():
        changes = []
        for reg, value in frame_writes:
            if 0x20 <= reg <= 0x28 and (value ^ registers[reg]) & 0x10:
                changes.append((reg - 0x20, value & 0x10))
            registers[reg] = value
        for channel, on in sorted(changes):
            high, mixed = registers[0x20 + channel], registers[0x30 + channel]
            note = ["on", high >> 1 & 7, (high & 1) << 8 | registers[0x10 + channel], mixed >> 4, mixed & 15]
            lines.append([str(word) for word in [frame, f"fm{channel + 1}", *(note if on else ["off"])]])
    return lines


def expected_keys(song):
    return [line.split() for line in song.path.with_suffix(".keys").read_text().splitlines()]
