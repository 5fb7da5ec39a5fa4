"""The Z80 players make the preview's writes: on libz80ex, and as cartridges in openMSX."""
import os
import re
import subprocess
from functools import partial
from pathlib import Path

import common
import songs

HERE = Path(__file__).resolve().parent
EXAMPLES = sorted((HERE.parent.parent / "examples").glob("*.mml"))
IN_OPENMSX = ("DS-1PALE", "psg_fm", "ys2_01")
WRITES_IN_A_QUARTER = 110  # The bus waits leave no time for many more.
PSG, LAST_SOUND_REGISTER = 1, 13


def target_of(path):
    found = re.search(rb"^#target\s+([\w-]+)", path.read_bytes(), re.MULTILINE | re.IGNORECASE)
    return found[1].decode().lower() if found else "msx-music"


def bytes_of(part, song):
    return subprocess.run([common.BUILD / "tests/z80-player", part, song], capture_output=True, check=True).stdout


def on_libz80ex(song, work):
    *_, most, worst, tick = map(int, re.findall(r"\d+", common.tool("z80-player", "check", song)[0]))
    excused = song in EXAMPLES and most > WRITES_IN_A_QUARTER
    assert worst < tick / 4 or excused, f"the worst tick takes {worst} of {tick} cycles"


def run_openmsx(rom, frames, audio, work):
    """Gives the cycle of each frame's interrupt, and the writes as (frame, socket, register, value)."""
    names = {"LOG": work / "log", "SAMPLES": work / "samples", "FRAMES": frames, "HOME": work}
    names |= {"SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy"}
    command = ["openmsx", "-machine", "C-BIOS_MSX2+_JP", "-cart", rom, "-script", HERE / "port_log.tcl"]
    command += ["-ext", "audio", "-ext", "audio2"] if audio else []
    environment = os.environ | {name: str(value) for name, value in names.items()}
    done = subprocess.run(command, env=environment, capture_output=True, timeout=300)
    assert done.returncode == 0, done.stderr.decode(errors="replace")
    starts, writes = [], []
    for kind, cycle, *rest in map(str.split, (work / "log").read_text().splitlines()):
        if kind == "frame":
            starts.append(int(cycle))
        elif int(rest[0]) != PSG or int(rest[1]) <= LAST_SOUND_REGISTER:  # The BIOS reads the joysticks.
            writes.append((len(starts) - 1, *map(int, rest)))
    return starts, writes


def in_openmsx(song, audio, work):
    if isinstance(song, Path):
        common.tool("mmlc", song, "-o", work / "song.rom")
    else:
        (work / "song.rom").write_bytes(bytes_of("image", song))
    heading, *lines = common.tool("z80-player", "writes", song)[0].splitlines()
    frames, frame_cycles = map(int, re.findall(r"\d+", heading))
    starts, writes = run_openmsx(work / "song.rom", frames, audio, work)
    assert len(starts) == frames + 1, f"only {len(starts)} frames were played"
    late = [n for n, start in enumerate(starts) if abs(start - starts[0] - n * frame_cycles) > 100]
    assert not late, f"frame {late[0]} does not begin on time"
    common.assert_same(writes, [tuple(map(int, line.split())) for line in lines], "write")
    if audio:
        expected = bytes_of("samples", song)
        common.assert_same((work / "samples").read_bytes()[: len(expected)], expected, "sample byte")


def cases():
    corpus = [song for song in songs.all_songs() if song.frames is not None]
    for song in corpus:
        yield f"{song.name} on libz80ex", partial(on_libz80ex, song.path)
    for name in IN_OPENMSX:
        path = next(song.path for song in corpus if song.name == name)
        yield f"{name} in openMSX", partial(in_openmsx, path, False)
    yield "made-up MSX-AUDIO song with a mapper in openMSX", partial(in_openmsx, ":msx-audio", True)
    for path in EXAMPLES:
        target = target_of(path)
        if target != "x68000":
            yield f"{path.stem} on libz80ex", partial(on_libz80ex, path)
        if target.startswith("msx"):
            yield f"{path.stem} in openMSX", partial(in_openmsx, path, target == "msx-audio")
