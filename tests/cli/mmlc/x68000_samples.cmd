# The sound is a sine of 220 Hz, which lasts 0.15 s but for its loop.
cp "$ROOT"/examples/sounds/*.wav .
python3 - <<'END'
import math, struct, wave
with wave.open("sine.wav", "wb") as file:
    file.setparams((1, 2, 16000, 0, "NONE", ""))
    file.writeframes(b"".join(struct.pack("<h", round(20000 * math.sin(math.tau * 220 * i / 16000))) for i in range(2400)))
END
play() {
    printf "#target x68000\n$1\n" >song.mml
    mmlc song.mml -o song.vgm && fmrender song.vgm --length 1 -o song.wav &&
        python3 "$ROOT/tests/support/sound.py" song.wav | cut -d, -f4
}
play '@1 = { sample "sine.wav", root 57, loop 800, 1600 }\ni @1 v15 o5 a1'
play '@1 = { sample "sine.wav", loop 800, 1600 }\ni @1 v15 o7 c1'
adpcmconv -c msm6258 kick.wav sine.wav -o kit.pdx
play '@1 = { sample "kit.pdx", entry 1, root 57, loop 0, 2344 }\ni @1 v15 o3 a1'
play '@1 = { sample "kit.pdx", entry 7 }\ni @1 c'
play '@1 = { sample "kit.pdx" }\ni @1 o1 c c+ d'
