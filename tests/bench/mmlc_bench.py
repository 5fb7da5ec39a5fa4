"""Compiling, against the `mgsc-js` command of the npm package of that name; and a render's memory."""
from pathlib import Path

import measure
from measure import ours

EXAMPLE = Path(__file__).resolve().parents[2] / "examples/harbour.mml"


def bench(work):
    song = measure.REFERENCE / "corpus/mml/mgsc/DS-1PALE.MUS"
    if song.exists() and measure.peer("mgsc-js"):
        command = [ours("mmlc"), "--org", "0x8000", song, "-o", work / "song.bgm"]
        measure.compare(f"mmlc {song.name}", command, "mgsc-js", [measure.peer("mgsc-js"), song, "-o", work / "song.mgs"])
    else:
        print("mmlc: not measured, as that needs the reference songs and mgsc-js")
    measure.cpu_seconds([ours("mmlc"), EXAMPLE, "-o", work / "song.bgm"])
    for minutes in (1, 60):
        command = [ours("fmrender"), work / "song.bgm", "--loops", 0, "--length", 60 * minutes, "-o", work / "song.wav"]
        print(f"fmrender, {minutes} min: peak {measure.peak_mib(command):.1f} MiB")
