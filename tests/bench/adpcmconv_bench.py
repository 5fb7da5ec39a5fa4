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


def against_ffmpeg(source, work, rounds=3):
    ffmpeg = [measure.peer("ffmpeg"), "-y", "-i", source, "-c:a", "adpcm_yamaha", "-trellis", 8, work / "peer.wav"]
    commands = {
        (f"-c {codec} --effort {effort}", limit): encode(source, work, "-c", codec, "--effort", effort)
        for codec in ("y8950", "msm6258")
        for effort, limit in LIMITS.items()
    }
    for path in ("avx2", "portable"):
        for effort in ("fast", "default"):
            commands[f"--effort {effort}, {path}", LIMITS[effort]] = ["env", f"FMKIT_CPU={path}", *encode(source, work, "--effort", effort)]
    ratios = {key: [] for key in commands}
    for _ in range(rounds):
        peer = cpu_seconds(ffmpeg)
        for key, command in commands.items():
            ratios[key].append(cpu_seconds(command) / peer)
    for (title, limit), found in ratios.items():
        print(f"adpcmconv {title}: {statistics.median(found):.3f} of ffmpeg -trellis 8 ({min(found):.3f} to {max(found):.3f}; at most {limit})")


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
