"""Each effort's CPU time as a share of ffmpeg -trellis 8's; and how time and memory grow with length."""
import math
import statistics
import wave
from array import array

import measure
from measure import cpu_seconds, ours

RATE = 15625
LIMITS = {"fast": 0.05, "default": 0.5, "best": 10}


def some_sound():
    """The first second of each reference recording, or else a sweep."""
    frames = b""
    for path in sorted(measure.REFERENCE.glob("corpus/audio/*.wav")):
        with wave.open(str(path)) as file:
            frames += file.readframes(RATE)
    return frames or array("h", (int(20000 * math.sin(n * n / 4e5)) for n in range(10 * RATE))).tobytes()


def write_wave(path, frames, seconds):
    size = 2 * RATE * seconds
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes((frames * (size // len(frames) + 1))[:size])
    return path


def encode(source, work, *options):
    return [ours("adpcmconv"), "-w", "--rate", "keep", *options, source, "-o", work / "out.adp"]


def against_ffmpeg(source, work, rounds=5):
    ffmpeg = [measure.peer("ffmpeg"), "-y", "-i", source, "-c:a", "adpcm_yamaha", "-trellis", 8, work / "peer.wav"]
    best, *others = measure.cpu_paths()
    ratios = {(codec, effort, best): [] for codec in ("y8950", "msm6258") for effort in LIMITS}
    ratios |= {("y8950", effort, path): [] for path in others for effort in ("fast", "default")}
    for _ in range(rounds):
        peer = cpu_seconds(ffmpeg)
        for (codec, effort, path), found in ratios.items():
            found.append(cpu_seconds(encode(source, work, "-c", codec, "--effort", effort), path) / peer)
    for (codec, effort, path), found in ratios.items():
        print(f"adpcmconv -c {codec} --effort {effort}, {path}: {statistics.median(found):.3f} of ffmpeg -trellis 8 "
              f"({min(found):.3f} to {max(found):.3f}; at most {LIMITS[effort]})")


def bench(work):
    frames = some_sound()
    if measure.peer("ffmpeg"):
        against_ffmpeg(write_wave(work / "in.wav", frames, 12), work)
    else:
        print("adpcmconv: not compared, as that needs ffmpeg")
    short, long = (write_wave(work / f"{minutes}.wav", frames, 60 * minutes) for minutes in (1, 10))
    times = [cpu_seconds(encode(source, work, "--effort", "fast")) for source in (short, long)]
    print(f"adpcmconv, 10 min against 1 min: {times[1] / times[0]:.1f} times the CPU")
    print(f"adpcmconv, 10 min: peak {measure.peak_mib(encode(long, work)):.1f} MiB")
