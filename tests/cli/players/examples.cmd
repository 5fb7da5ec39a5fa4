# Each example's player makes the preview's writes, in under a quarter of each tick.
for song in "$ROOT"/examples/*.mml; do
    grep -qi '^#target *x68000' "$song" && continue
    z80-player check "$song" >result || echo "$song differs"
    awk '$(NF - 3) * 4 >= $(NF - 1) { print "too slow:", $0 }' result
done
echo checked
