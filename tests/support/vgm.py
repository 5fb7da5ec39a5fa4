"""vgm.py [PLACE=VALUE...] [HEX...]: prints a VGM file that has those header fields and commands.

Places are hexadecimal. Values are decimal or 0x..., and fill four bytes. The word `loop` among the
commands marks the loop point. The fields that are not given are right for version 1.71.
"""
import struct
import sys

fields = {int(place, 16): int(value, 0) for place, value in (word.split("=") for word in sys.argv[1:] if "=" in word)}
start = 0x100 if fields.get(0x08, 0x171) >= 0x150 else 0x40
data, samples, loop = b"", 0, None
for word in (word for word in sys.argv[1:] if "=" not in word):
    if word == "loop":
        loop = {0x1C: start + len(data) - 0x1C}, samples
        continue
    code = bytes.fromhex(word)
    samples += {0x61: int.from_bytes(code[1:], "little"), 0x62: 735, 0x63: 882}.get(code[0], 0)
    samples += code[0] - 0x6F if code[0] >> 4 == 7 else code[0] - 0x80 if code[0] >> 4 == 8 else 0
    data += code
usual = {0x04: start + len(data) - 4, 0x08: 0x171, 0x18: samples, 0x34: start - 0x34 if start > 0x40 else 0}
header = bytearray(b"Vgm ".ljust(start, b"\0"))
for place, value in {**usual, **({**loop[0], 0x20: samples - loop[1]} if loop else {}), **fields}.items():
    struct.pack_into("<I", header, place, value)
sys.stdout.buffer.write(header + data)
