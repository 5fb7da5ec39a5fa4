python3 "$DATA/speech/vowel.py" make in.wav 8000 1 20000
for output in out.csm out.BIN out.asm out.h; do
    csmgen --effort fast in.wav -o $output
done
tail -c +8 out.BIN | cmp - out.csm && head -c 3 out.BIN | od -An -tx1
pasmo --bin out.asm again.csm && cmp again.csm out.csm
grep -i 'const' out.h | tr -d '0-9'
csmgen --dump out.csm >bare.txt && csmgen --dump out.BIN | cmp - bare.txt
echo '# Silence, of any length, renders as zeros'
for bytes in 2 600 32000; do
    head -c $bytes /dev/zero | csmgen --raw s16le:16000 - -o zero.csm
    fmrender zero.csm --native -o zero.raw && tr -d '\0' <zero.raw | wc -c
done
head -c 32000 /dev/zero | csmgen --raw s16le:16000 - -o /dev/null --stats
head -c 32000 /dev/zero | csmgen --raw s16le:16000 - -o /dev/null --stats --json
echo '# Two blocks'
printf '\0\341\200\234\0\1\2\77\112\176\0\3\200\302\200\0\77\77\77\77\0\0\0\0' | csmgen --dump -
