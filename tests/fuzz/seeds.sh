#!/bin/sh
# Fills seeds/NAME for each fuzzer, and the current folder with the files that the seeds name.
set -eu
root=$(cd "$(dirname "$0")/../.." && pwd)
data=$root/tests/data

stock() {
    python3 -B "$root/tests/support/system.py" "$@"
}

rm -rf seeds
for harness in "$root"/tests/fuzz/*.c; do
    mkdir -p "seeds/$(basename "$harness" .c)"
done
stock tune.inc sound.wav voices.opm

find "$data" "$root/examples" -name '*.mml' -exec cp {} seeds/mml \;
find "$root/docs" -name '*.md' -exec cat {} + |
    awk '/^```/ { out = /^```mml/ ? "seeds/mml/manual" NR : ""; next } out { print >out }'
stock seeds/mml/stock.mml seeds/bgm/stock.bin seeds/reglog/stock.reglog seeds/voices/stock.txt seeds/sound/stock.wav
cp "$data"/fmbios/*.bgm seeds/bgm
cp "$data"/mpcm/*.reglog seeds/reglog
printf 'reglog 1\nclock 3579545\nchip a y8950 3579545\nchip b ym2151 4000000\nmem a 0 0877\n0 a 07 a0\n9 b 08 78\nend 900\n' \
    >seeds/reglog/memory
for encoding in UTF-8 UTF-16 UTF-16BE UTF-32 SHIFT_JIS EUC-JP; do
    printf '#title "\346\233\262"\r\n9 c\n' | iconv -f UTF-8 -t $encoding >seeds/text/$encoding
done
stock seeds/opm/stock.opm seeds/vgm/stock.vgm seeds/vgm/stock.vgz
printf '%064d\n' 0 | sed 's/../& /g' >seeds/voices/audio
fmrender seeds/reglog/memory -i reglog -o seeds/vgm/memory.vgm
fmrender "$data/mpcm/chip-play.reglog" --length 0.05 -o seeds/vgm/samples.vgm
mmlc -w --target x1 stock.mml -o seeds/vgm/x1.vgm
find "$data" -name '*.vg[mz]' -exec cp {} seeds/vgm \;
find "$data" -name '*.csm' -exec cp {} seeds/csm \;

printf '#target msx-audio\n#second_chip\n@v15 = { sample "short.wav" }\n9 @2 v9 h1,2,3,4 c_g\n#loop\ni @15 v9 c\n' \
    >seeds/mml/audio
printf '#target x68000\n@v15 = { opm "voices.opm", entry 0 }\n@v16 = { sample "bank.pdx" }\n9 @15 v9 c\ni @16 v9 o1 c\n' \
    >seeds/mml/x68000
adpcmconv sound.wav --range 0:64 --effort fast -o short.adp --state-out seeds/state/y8950
adpcmconv -c msm6258 sound.wav -o short.pcm --range 0:64 --state-out seeds/state/msm6258
adpcmconv -d short.adp -o short.wav
for format in pdx zpd2 zpd asm h; do
    adpcmconv short.wav short.wav --effort nearest -w -f $format -o seeds/bank/$format
done
adpcmconv -c y8950 short.wav -f savepcm -o seeds/bank/savepcm
cp seeds/bank/pdx bank.pdx
printf '# Two samples.\n3 "a b.wav" rate=8000 trim\nc.wav name="d e"\n' >seeds/list/two
for song in seeds/mml/audio seeds/mml/stock.mml "$data"/mml/l*.mml; do
    mmlc -w - -o "seeds/mbs/${song##*/}.mbs" <"$song"
done
csmgen --effort fast sound.wav -o seeds/csm/tone.csm
