"""Making WAV files a chunk at a time, well formed or not."""
import math
import struct
from pathlib import Path


def chunk(name, data, size=None, padded=True):
    return name + struct.pack("<I", len(data) if size is None else size) + data + b"\0" * (padded and len(data) % 2)


def form(rate=16000, channels=1, bits=16, kind=1):
    return chunk(b"fmt ", struct.pack("<HHIIHH", kind, channels, rate, rate * channels * bits // 8, channels * bits // 8, bits))


def loop(start, last, note=60):
    return chunk(b"smpl", struct.pack("<15I", 0, 0, 0, note, 0, 0, 0, 1, 0, 0, 0, start, last, 0, 0))


def tone(frames, period=40, level=12000):
    return [round(level * math.sin(2 * math.pi * n / period)) for n in range(frames)]


def words(samples):
    return struct.pack(f"<{len(samples)}h", *samples)


def save(path, *chunks, magic=b"RIFF", size=None):
    Path(path).write_bytes(chunk(magic, b"WAVE" + b"".join(chunks), size, padded=False))


def save_tone(path, frames, *chunks, rate=16000, **shape):
    save(path, form(rate), chunk(b"data", words(tone(frames, **shape))), *chunks)
