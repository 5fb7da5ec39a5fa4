import gzip
import subprocess
import wave
from functools import partial

import common


def check_timer_flags(_work):
    log, = common.find("vectors/ym2151/32_timers.reglog")
    expected = list(gzip.decompress(log.with_suffix(".status.gz").read_bytes()))
    writes = "".join(f"{-(-cycle // 64)} {reg} {value}\n" for cycle, _, reg, value in common.read_reglog(log))
    found = subprocess.run([common.BUILD / "tests/ym2151-flags", str(len(expected))], input=writes,
                           capture_output=True, text=True, check=True, timeout=60).stdout
    common.assert_same([int(digit) for digit in found], expected, "frame")


def check_song(song, work):
    data = song.read_bytes()
    header = gzip.decompress(data) if song.suffix == ".vgz" else data
    expected = int.from_bytes(header[0x18:0x1C], "little")
    common.tool("fmrender", song, "-o", work / "out.wav")
    with wave.open(str(work / "out.wav")) as sound:
        assert sound.getnframes() == expected, f"{sound.getnframes()} frames"
        assert any(sound.readframes(sound.getnframes())), "it is silent"


def cases():
    yield from common.chip_cases("ym2151", "plain-ym2151")
    yield "timer flags", check_timer_flags
    for song in common.find("corpus/ym2151/*.vg[mz]"):
        yield f"{song.name} (length)", partial(check_song, song)
