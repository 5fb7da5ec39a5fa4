"""The FM BIOS driver against the original's writes and cycles."""
from functools import partial

import common
from common import NTSC_FRAME, assert_same, tool


def lines(path):
    return [line.split() for line in path.read_text().splitlines()]


def voices(case):
    return common.REFERENCE / f"vectors/fmbios/voices-{case['voices']}.txt"


def check_calls(song, case, work):
    *writes, answer = map(str.split, tool("fmbios-calls", song, voices(case), case["count"], case["stop"], case["ticks"])[0].splitlines())
    assert_same([[tick, reg, value] for tick, _, reg, value in writes], lines(song.with_suffix(".writes")), "write")
    if song.with_suffix(".cycles").exists():
        assert_same([write for write in writes if write[0] != "-2"], lines(song.with_suffix(".cycles")), "write")
    assert answer[1] == case["tstbgm"], f"TSTBGM gives {answer[1]}"


def check_fmrender(song, case, work):
    length = [] if case["tstbgm"] == "0" else ["--length", (int(case["ticks"]) + 1) * NTSC_FRAME / 3579545]
    tool("fmrender", song, "--voices", voices(case), "--loops", case["count"], *length, "-o", work / "out.reglog")
    found = common.read_reglog(work / "out.reglog")
    assert_same([[f"{reg:02x}", f"{value:02x}"] for _, _, reg, value in found], [row[1:] for row in lines(song.with_suffix(".writes"))], "write")
    ticks = [row for row in lines(song.with_suffix(".cycles")) if int(row[0]) >= 0]
    times = [write[0] for write in found[len(found) - len(ticks):]]
    assert_same(times, [(int(tick) + 1) * NTSC_FRAME + int(cycle) for tick, cycle, *_ in ticks], "time")


def cases():
    for case in common.table(common.REFERENCE / "vectors/fmbios/cases.tsv"):
        song = common.REFERENCE / f"vectors/fmbios/{case['name']}.bgm"
        yield case["name"], partial(check_calls, song, case)
        if case["stop"] == "-":
            yield f"{case['name']} (fmrender)", partial(check_fmrender, song, case)
    for song in common.find("corpus/fmbios/*.bgm"):
        yield song.stem, partial(check_calls, song, {"voices": "fmpac", "count": 1, "stop": "-", "ticks": 600, "tstbgm": "0"})
