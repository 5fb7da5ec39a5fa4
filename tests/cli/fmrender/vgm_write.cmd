vgm() { python3 "$ROOT/tests/support/vgm.py" "$@"; }
commands() { od -An -v -tx1 -w64 -j256 "$1" | tr -d '\n' | sed 's/ 47 64 33 20.*//'; echo; }
fields() { for place in $2; do printf '%s=%s ' "$place" "$(od -An -tx4 -j"0x$place" -N4 "$1" | tr -d ' ')"; done; echo; }
cat >two.reglog <<'END'
reglog 1
clock 441000
chip a y8950 3579545
chip b y8950 4000000
chip c ym2149 2000000
mem b 1 77
4 a 20 01
6 b 20 02
7356 c 08 0f
7356 c 88 0f
end 700000
END
fmrender two.reglog -o two.vgm
fields two.vgm '08 18 1c 34 58 74 78 bc'
commands two.vgm
fmrender two.reglog -f vgz -o - | tee two.vgz | gzip -dc | cmp - two.vgm
od -An -tx1 -N8 two.vgz
echo 'writes on both sides of each seam of a loop stay where they are'
vgm 10=3579545 513001 62 513002 loop 513003 63 513004 66 | fmrender - -o loop.vgm
fields loop.vgm '18 1c 20'
commands loop.vgm
echo 'tags'
printf '#title "Été 夏 𝄞"\n#opll_mode 0\n9 v15 @1 c4\n' | fmrender -i mml - -o tags.vgm
fmrender tags.vgm --check --stats --json | python3 -c 'import json, sys; print(ascii(json.loads(sys.stdin.buffer.read())["title"]))'
echo 'steady MSM6258 data takes a byte each, and comes back in time'
awk 'BEGIN { print "reglog 1\nclock 8000000\nchip pcm msm6258 8000000\n0 pcm 00 02"
    for (i = 0; i < 40000; i++) printf "%d pcm 01 %02x\n", i * 1024, i * i % 251
    print "end", i * 1024 }' >pcm.reglog
fmrender pcm.reglog -o pcm.vgm
echo "$(($(wc -c <pcm.vgm) / 1000)) kB"
fmrender --native pcm.reglog -o pcm.raw
fmrender --diff pcm.reglog pcm.vgm && fmrender --native pcm.vgm -o - | cmp - pcm.raw && echo same
printf 'reglog 1\nclock 1\nchip a ym2413 3579545\nchip b ym2413 3579545\nchip c ym2413 3579545\nend 1\n' | fmrender - -o three.vgm
