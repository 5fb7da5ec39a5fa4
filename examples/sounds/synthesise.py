"""Makes the sounds in this folder, which the example songs play."""
import math
import random
import struct
import wave
from pathlib import Path
from typing import Callable

RATE_HZ: int = 16000


def save(name: str, frames: int, sound: Callable[[float], float]) -> None:
    with wave.open(str(Path(__file__).with_name(name)), "wb") as file:
        file.setparams((1, 2, RATE_HZ, 0, "NONE", ""))
        file.writeframes(b"".join(struct.pack("<h", round(30000 * sound(i / RATE_HZ))) for i in range(frames)))


def kick(t: float) -> float:
    return math.sin(math.tau * (48 * t + 3.5 * (1 - math.exp(-35 * t)))) * math.exp(-16 * t)


def snare(t: float) -> float:
    return (0.6 * random.uniform(-1, 1) + 0.4 * math.sin(math.tau * 185 * t)) * math.exp(-22 * t)


def choir(t: float) -> float:
    """Two formants on A3. From 0.1 s on it is steady, so 11 periods of it (800 samples) loop."""
    partials = ((n, math.exp(-((220 * n - 700) / 330) ** 2) + 0.5 * math.exp(-((220 * n - 1150) / 250) ** 2) + 0.6 / n**2) for n in range(1, 9))
    return min(1.0, 10 * t) * sum(size * math.sin(math.tau * 220 * n * t + n * n) for n, size in partials) / 3.2


random.seed(1)
save("kick.wav", 3600, kick)
save("snare.wav", 3200, snare)
save("choir.wav", 2400, choir)
