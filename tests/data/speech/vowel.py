"""A synthetic vowel for csmgen's tests: harmonics of 120 Hz under two formants.

vowel.py make OUT.wav RATE CHANNELS PEAK writes 0.15 s of it, 0.2 s of silence, and 0.15 s more.
vowel.py hear IN.raw CHANNELS says what is in a render at 12 kHz.
"""
import cmath
import math
import sys
import wave
from array import array

PITCH, FORMANTS = 120, (720, 1800)


def make(path, rate, channels, peak):
    weights = {hz: sum(1 / (1 + ((hz - formant) / 70) ** 2) for formant in FORMANTS) for hz in range(PITCH, 3000, PITCH)}
    vowel = [sum(weight * math.sin(2 * math.pi * hz * at / rate) for hz, weight in weights.items()) for at in range(rate * 15 // 100)]
    scale = peak / max(map(abs, vowel))
    with wave.open(path, "wb") as file:
        file.setparams((channels, 2, rate, 0, "NONE", ""))
        file.writeframes(array("h", [round(scale * x) for x in vowel + [0] * (rate // 5) + vowel for _ in range(channels)]).tobytes())


def hear(path, channels):
    samples = array("h", open(path, "rb").read())[::channels]
    # Windows of one pitch period show the formants, and not the harmonics.
    windows = [[x * math.sin(math.pi * at / 100) for at, x in enumerate(samples[start:start + 100])] for start in range(4600, 5700, 70)]

    def power(hz):
        turns = [cmath.exp(2j * math.pi * hz * at / 12000) for at in range(100)]
        return sum(abs(sum(x * turn for x, turn in zip(window, turns))) ** 2 for window in windows)

    found = [max(range(low, high, 30), key=power) for low, high in ((300, 1200), (1200, 3000))]
    near = all(abs(hz / formant - 1) < 0.1 for hz, formant in zip(found, FORMANTS))
    # The mixer's DC blocker is still settling in the pause, so only steps count.
    quiet = all(abs(samples[at] - samples[at - 1]) <= 2 for at in range(2700, 3500))
    print(f"formants {'in place' if near else found}, loud {max(samples) > 1000}, quiet between {quiet}, {len(samples) / 12000:.1f} s")


{"make": make, "hear": hear}[sys.argv[1]](sys.argv[2], *map(int, sys.argv[3:]))
