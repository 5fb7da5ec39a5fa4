"""sound.py FILE.wav: prints the format, and the length, pitch and peak of the sound, coarsely."""
import array
import math
import sys
import wave

with wave.open(sys.argv[1]) as file:
    rate, channels = file.getframerate(), file.getnchannels()
    samples = array.array("h", file.readframes(file.getnframes()))[::channels]
middle = samples[len(samples) // 4 : len(samples) // 2]
rises, armed, depth = [], False, min(middle) / 2
for i, sample in enumerate(middle):  # A rise counts only after a real trough, so that noise adds none.
    if armed and sample >= 0:
        rises.append(i)
    armed = sample < depth or (armed and sample < 0)
hertz = rate * (len(rises) - 1) / (rises[-1] - rises[0]) if len(rises) > 1 else 0


def decibels(part):
    return round(20 * math.log10(max(1, *map(abs, part)) / 32768))


print(f"{rate} Hz, {channels} channel(s), {len(samples) / rate:.2f} s, pitch {hertz:.0f} Hz,", end=" ")
print(f"peak {decibels(middle)} dB, last 10 ms {'silent' if decibels(samples[-rate // 100:]) < -70 else 'sounding'}")
