cp "$ROOT"/examples/sounds/*.wav .
echo text >notes.wav
try() { printf "#target x68000\n$1\n" >song.mml; mmlc song.mml -o song.vgm 2>&1 | grep -v '^ '; }
try "@1 = { 32 $(printf ',0%.0s' $(seq 46)) }"
try '@1 = { 1, 2 }'
try '@1 = { sample "gone.wav" }'
try '@1 = { sample "kick.wav", loop 900, 100 }'
try '@1 = { sample "kick.wav", loop 0, 9000 }\ni @1 c'
try '@1 = { sample "notes.wav" }\ni @1 c' | cut -c1-50
try '@1 = { sampel "kick.wav" }'
try '@1 = { speech "kick.wav" }'
try '@1 = { sample "kick.wav" }\n9 @1 c\ni c\nj @2 c'
try '@1 = { sample "kick.wav" }\ni @1 v15 c c\nj @1 v15 r c' | sed 's/reaches [0-9]*/reaches N/'
printf '@:3 bell\nLFO: 0 0 0 0 0\nCH: 64 0 7 0 0 120 0\n' >bank.opm
for row in M1 C1 M2 C2; do echo "$row: 31 0 0 4 0 9 0 1 0 0 0"; done >>bank.opm
try '@1 = { opm "bank.opm", entry 4 }'
try '@1 = { opm "bank.opm", entry 3 }\n9 @1 v15 c w1 y22,0\n1 c'
fmrender -w song.mml -f reglog -o - | grep -c 'opm [67][08] 09'
mmlc -w -MD song.mml -o song.vgm && head -1 song.d
mmlc -w song.mml -o song.rom
mmlc --target msx-music song.mml -o song.vgm 2>&1 | head -1
