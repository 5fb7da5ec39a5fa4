# Each example's player makes the preview's writes, in under a quarter of each tick.
for song in "$ROOT"/examples/*.mml; do
    grep -qi '^#target *x68000' "$song" && continue
    form=rom
    grep -qi '^#target *x1' "$song" && form=bin
    mmlc -w "$song" --org 0x8000 -o "song.$form"
    z80-player check "$song" "song.$form" >result || echo "$song differs"
    awk '$(NF - 3) * 4 >= $(NF - 1) { print "too slow:", $0 }' result
done
echo checked
