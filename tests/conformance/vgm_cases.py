"""Other people's VGM files."""
import gzip
import hashlib
import re
import struct
import wave
from functools import partial

import common

FRAME_CYCLES = {"ym2413": 72, "y8950": 72, "ym2151": 64}
COMMANDS = {"ym2413": 0x51, "y8950": 0x5C, "ym2151": 0x54}


def unpacked(path):
    data = path.read_bytes()
    return gzip.decompress(data) if data[:2] == b"\x1f\x8b" else data


def writes_in(vgm, command):
    at = 0x34 + struct.unpack_from("<I", vgm, 0x34)[0]
    while (code := vgm[at]) != 0x66:
        if code == command:
            yield vgm[at + 1], vgm[at + 2]
        if code == 0x67:
            at += 7 + struct.unpack_from("<I", vgm, at + 3)[0]
        else:
            at += 1 if code in (0x62, 0x63) or code >> 4 == 7 else 4 if code >= 0xC0 else 3


def keys_set_by(chip, register, value):
    if chip == "ym2151":
        return {value & 7: value >> 3 & 15} if register == 8 else {}
    first, bit, rhythm = (0x20, 0x10, 0x0E) if chip == "ym2413" else (0xB0, 0x20, 0xBD)
    if register == rhythm:
        return {"drums": value & 31 if value & 32 else 0}
    return {register: value & bit} if first <= register < first + 9 else {}


def count_key_ons(chip, frames):
    """Counts the keys that a chip sees rise, if it looks at its registers after each list of writes."""
    seen, count = {}, 0
    for writes in frames:
        now = {group: bits for write in writes for group, bits in keys_set_by(chip, *write).items()}
        count += sum(bin(bits & ~seen.get(group, 0)).count("1") for group, bits in now.items())
        seen.update(now)
    return count


def check_song(song, work):
    vgm, chip = unpacked(song), song.parent.name
    assert common.tool("fmrender", song, "-o", work / "out.wav") == ("", "")
    with wave.open(str(work / "out.wav")) as sound:
        assert sound.getnframes() == struct.unpack_from("<I", vgm, 0x18)[0], f"{sound.getnframes()} frames"
        assert any(sound.readframes(441000))
    writes = list(writes_in(vgm, COMMANDS[chip]))
    common.tool("fmrender", song, "--loops", 2, "-o", work / "out.reglog")
    log = common.read_reglog(work / "out.reglog")
    name = re.search(rf"chip (\S+) {chip}", (work / "out.reglog").read_text())[1]
    played = [(cycle, register, value) for cycle, own, register, value in log if own == name][: len(writes)]
    common.assert_same([write[1:] for write in played], writes, "write")
    frames = {}
    for cycle, *write in played:
        frames.setdefault(-(-cycle // FRAME_CYCLES[chip]), []).append(write)
    written, heard = count_key_ons(chip, ([write] for write in writes)), count_key_ons(chip, frames.values())
    assert heard == written > 0, f"{heard} of {written} key-ons are heard"


def check_rewritten(song, work):
    common.tool("fmrender", song, "-o", work / "out.vgz")
    common.tool("fmrender", "--diff", "--loops", 3, song, work / "out.vgz")
    assert unpacked(work / "out.vgz")[0x18:0x1C] == unpacked(song)[0x18:0x1C]


def check_hash(song, work):
    common.tool("fmrender", "--native", song, "-o", work / "out.raw")
    found = hashlib.sha256((work / "out.raw").read_bytes()).hexdigest()
    assert f"{found}  {song.name}" in (song.parent / "SOURCES.md").read_text(), f"the hash is {found}"


def cases():
    for chip in COMMANDS:
        for song in common.find(f"corpus/{chip}/*.vg[mz]"):
            yield song.name, partial(check_song, song)
            yield f"{song.name} (rewritten)", partial(check_rewritten, song)
    for song in common.find("corpus/y8950/*.vgm"):
        yield f"{song.name} (native)", partial(check_hash, song)
