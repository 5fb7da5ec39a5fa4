try() {
    csmgen "$@" 2>&1
    echo "status $?"
}
echo old >out.csm
echo 'This is not a recording.' >text.wav
try text.wav -o out.csm
try missing.wav -o out.csm
# A steady buzz has no pauses, so every 9.98 ms take ten bytes.
yes 0123456789 | head -c 70000 >buzz.raw
try --raw u8:1000 buzz.raw -o out.csm
try --raw u8:2000 buzz.raw -o out.bin
try --raw u8:8000 --org 0xF000 buzz.raw -o out.h
yes | head -c 700000 | try --raw u8:1000 - -o out.vgm
cat out.csm
printf '\200\341\200\234\0\0\0' | try --dump -
printf '\0\341\200\234\0\0\0\0\0\0\0\0' | try --dump -
printf '\200\341\0\234\0\0\0\0\0\0\0\0' | try --dump -
printf '\200\341\200\234\0\0\0\0\0\0\0\0text' | try --dump -
try --dump /dev/null
try --target x1 text.wav -o out.csm
try --frame 1 text.wav -o out.csm
try --raw u8 text.wav -o out.csm
try --picture text.wav text.wav -o out.csm
