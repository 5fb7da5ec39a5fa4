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
OPLL, PSG, LAST_SOUND_REGISTER = 0, 1, 13
MSX_MUSIC = ("-machine", "C-BIOS_MSX2+_JP")
MSX_AUDIO = (*MSX_MUSIC, "-ext", "audio", "-ext", "audio2")
MSX1_WITH_FM_PAC = ("-machine", "C-BIOS_MSX1_JP", "-ext", "blank_pac")
FM_PAC = """<?xml version="1.0" ?>
<!DOCTYPE msxconfig SYSTEM 'msxconfig2.dtd'>
<msxconfig><devices><primary slot="any"><secondary slot="any"><FMPAC id="FM-PAC">
  <io base="0x7C" num="2" type="O"/><mem base="0x4000" size="0x4000"/><sound><volume>9000</volume></sound>
  <rom><filename>blank_pac.rom</filename></rom><sramname>blank.pac</sramname>
</FMPAC></secondary></primary></devices></msxconfig>
"""


def target_of(path):
    found = re.search(rb"^#target\s+([\w-]+)", path.read_bytes(), re.MULTILINE | re.IGNORECASE)
    return found[1].decode().lower() if found else "msx-music"


def bytes_of(part, song):
    return subprocess.run([common.BUILD / "tests/z80-player", part, song], capture_output=True, check=True).stdout


def on_libz80ex(song, work):
    *_, worst, tick = map(int, re.findall(r"\d+", common.tool("z80-player", "check", song)[0]))
    assert worst < tick / 4, f"the worst tick takes {worst} of {tick} cycles"


def add_fm_pac(work):
    """An FM-PAC whose ROM holds only its name. Its ports are dead until they are enabled."""
    folder = work / ".openMSX/share/extensions"
    folder.mkdir(parents=True)
    (folder / "blank_pac.rom").write_bytes((bytes(0x18) + b"PAC2OPLL").ljust(0x10000, b"\0"))
    (folder / "blank_pac.xml").write_text(FM_PAC)


def run_openmsx(rom, frames, hardware, work):
    """Gives the cycle of each frame's interrupt, and the writes as (frame, socket, register, value)."""
    names = {"LOG": work / "log", "SAMPLES": work / "samples", "REGISTERS": work / "registers", "FRAMES": frames, "HOME": work}
    names |= {"SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy"}
    command = ["openmsx", *hardware, "-cart", rom, "-script", HERE / "port_log.tcl"]
    add_fm_pac(work)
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


def in_openmsx(song, hardware, work):
    if isinstance(song, Path):
        common.tool("mmlc", song, "-o", work / "song.rom")
    else:
        (work / "song.rom").write_bytes(bytes_of("image", song))
    heading, *lines = common.tool("z80-player", "writes", song)[0].splitlines()
    frames, frame_cycles = map(int, re.findall(r"\d+", heading))
    starts, writes = run_openmsx(work / "song.rom", frames, hardware, work)
    assert len(starts) == frames + 1, f"only {len(starts)} frames were played"
    late = [n for n, start in enumerate(starts) if abs(start - starts[0] - n * frame_cycles) > 100]
    assert not late, f"frame {late[0]} does not begin on time"
    common.assert_same(writes, [tuple(map(int, line.split())) for line in lines], "write")
    if hardware != MSX_AUDIO:
        last = {reg: value for _, socket, reg, value in writes if socket == OPLL}
        held = (work / "registers").read_bytes()
        assert last and all(held[reg] == value for reg, value in last.items()), "the YM2413 did not get the writes"
    else:
        expected = bytes_of("samples", song)
        common.assert_same((work / "samples").read_bytes()[: len(expected)], expected, "sample byte")


def cases():
    corpus = [song for song in songs.all_songs() if song.frames is not None]
    for song in corpus:
        yield f"{song.name} on libz80ex", partial(on_libz80ex, song.path)
    for name in IN_OPENMSX:
        path = next(song.path for song in corpus if song.name == name)
        yield f"{name} in openMSX", partial(in_openmsx, path, MSX_MUSIC)
    yield "made-up MSX-AUDIO song with a mapper in openMSX", partial(in_openmsx, ":msx-audio", MSX_AUDIO)
    yield "an MSX1 with an FM-PAC in openMSX", partial(in_openmsx, HERE.parent.parent / "examples/harbour.mml", MSX1_WITH_FM_PAC)
    for path in EXAMPLES:
        target = target_of(path)
        if target != "x68000":
            yield f"{path.stem} on libz80ex", partial(on_libz80ex, path)
        if target.startswith("msx"):
            yield f"{path.stem} in openMSX", partial(in_openmsx, path, MSX_AUDIO if target == "msx-audio" else MSX_MUSIC)
