"""MML compiled to FM BIOS data, against what MGSC and MGSDRV play."""
import re
from functools import partial

import common
import songs
from common import assert_same, tool

WARNING_FOR = {"lfo": "vibrato", "portamento": "slide", "intro": "loop"}


def compile_and_play(source, work, name):
    errors = tool("mmlc", "--org", "0x8000", source, "-o", work / f"{name}.bgm")[1]
    tool("fmrender", "--org", "0x8000", work / f"{name}.bgm", "-o", work / f"{name}.reglog")
    return set(re.findall(r"\[-W([a-z-]+)\]", errors)), common.read_reglog(work / f"{name}.reglog")


def check_key_ons(song, work):
    notes = song.path.with_suffix(".notes").read_text()
    if song.name == "so88e001":  # Its first hi-hat is a raw register write, which the format lacks.
        notes = notes.replace("\n0 hh 0\n", "\n", 1)
    (work / "expected.notes").write_text(notes)
    loose = ["--loose"] if song.fits == "no" else []
    common.reference_tool("key-ons", *loose, work / "song.bgm", work / "expected.notes")


def check_keys(song, writes):
    def without_f_number(lines):  # The BIOS has its own table.
        return [line[:4] + line[5:] for line in lines if int(line[0]) < last or line[2] == "on"]

    expected = songs.expected_keys(song)
    last = int(expected[-1][0]) + (song.name != "endless")  # One pass cuts the notes that loop on.
    assert_same(without_f_number(songs.key_lines(writes, 1)), without_f_number([line for line in expected if int(line[0]) < last]), "key")


def check_song(song, work):
    warnings, writes = compile_and_play(song.path, work, "song")
    check_key_ons(song, work)
    if song.path.with_suffix(".keys").exists():
        check_keys(song, writes)
    needed = {WARNING_FOR.get(need, need) for need in song.needs} - {"-", "loop", "register"}
    assert needed <= warnings, f"no warning of {needed - warnings}"
    if song.fits != "no":
        assert warnings <= {"loop", "voice-clash"}, f"needless warnings: {warnings}"
    tool("mmlc", "--decompile", "--org", "0x8000", work / "song.bgm", "-o", work / "again.mml")
    assert_same(compile_and_play(work / "again.mml", work, "again")[1], writes, "after decompiling, write")


def cases():
    for song in songs.all_songs():
        yield song.name, partial(check_song, song)
