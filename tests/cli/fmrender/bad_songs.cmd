mmlc "$ROOT/examples/harbour.mml" --org 0x8000 -o song.bgm
mmlc "$ROOT/examples/harbour.mml" -o song.bin
head -c 9 song.bgm >header.bgm
head -c 40 song.bgm >cut.bgm
head -c 40 song.bin >cut.bin
cp "$ROOT/LICENSE" text.bgm
{ printf '\022'; head -c 17 /dev/zero; printf '\377'; } >empty.bgm
echo old >out.wav
for words in song.bgm header.bgm cut.bgm cut.bin text.bgm 'empty.bgm --loops 0 --length 1' \
    'empty.bgm --org 0xfff0' 'song.bin --loops 0' 'song.bin --length 1e9'; do
    fmrender $words -o out.wav 2>errors
    echo "$? $(sed 's/[0-9A-F]\{3,4\}h\b/NNNNh/g; s/byte [0-9]*/byte N/; s/[0-9]* bytes;/N bytes;/' errors)"
done
cat out.wav
