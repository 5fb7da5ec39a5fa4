python3 - <<'END'
import math, struct, wave
for name, frames in ("sine", 2400), ("long", 80000):
    with wave.open(f"{name}.wav", "wb") as file:
        file.setparams((1, 2, 16000, 0, "NONE", ""))
        file.writeframes(b"".join(struct.pack("<h", round(20000 * math.sin(math.tau * 220 * i / 16000))) for i in range(frames)))
END
sine='@1 = { 0,0, 0,0,0,0,63,0,1,0,0,1,0,0, 15,0,0,9,0,0,1,0,0,1,0,8 }'
play() {
    printf "$1\n" >song.mml
    mmlc song.mml -o song.mbs && mbs-z80 song.mbs >/dev/null && fmrender song.mbs --length 1.8 -o song.wav &&
        python3 "$ROOT/tests/support/sound.py" song.wav | cut -d, -f"${2:-4}"
}
# 440 Hz; 415 Hz; a fifth up; and a just major third over a C that is 16 cents sharp, 330 Hz.
play "$sine\n9 @1 v15 o5 a1"
play "#master_tune 415\n$sine\n9 @1 v15 o5 a1"
play "$sine\n9 @1 v15 o5 @b700 a1"
play "#temperament 10\n$sine\n9 @1 v15 o5 e1"
# Full level is -24 dB, and the softest velocity 15 steps of 0.75 dB less.
play "$sine\n9 @1 v15 @u15 a1" 5
play "$sine\n9 @1 v15 @u0 a1" 5
# Only the second chip sounds, an octave down.
play "#second_chip\n$sine\n@2 = {,,,,,,63,,,,,,,,,,,,63,,,,,,,}\n9 @2 @w1 @d-1200 v15 o5 a1"
play '@1 = { sample "sine.wav", root 57, loop 800, 1600 }\ni @1 v15 o5 a1'
play '@1 = { sample "long.wav" }\ni @1 v15 o7 c1' 2>&1 | grep -v '^ *[0-9]* |'
printf '9abcdefgh @0 c @2 c64 @3 c64 @4 c64\n' >song.mml
mmlc song.mml -o song.mbs 2>&1 | head -1 | sed 's/needs [0-9]*/needs N/'
# A note, a phrase in CSM mode, and a note with the same voice again.
printf "$sine\n@2 = { speech \"sine.wav\" }\n9 @1 v15 o5 a r a\ni @2 v15 r c\n" >song.mml
mmlc song.mml -o song.mbs && mbs-z80 song.mbs >/dev/null
fmrender song.mbs -f reglog -o - | awk '$3 $4 == "0880" { print "speech" } $3 $4 == "63f0" { voice = 1 }
    $3 == "63" && $4 != "f0" { voice = 0 } $3 $4 == "b032" && !on { print "note with voice", voice } $3 == "b0" { on = $4 == "32" }'
