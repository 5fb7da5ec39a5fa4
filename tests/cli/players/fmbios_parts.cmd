# The example changes from its introduction to its loop with no frame lost.
set -e
for file in Makefile game.asm song.mml; do cp "$ROOT/examples/fmbios-parts/$file" .; done
make -s
wc -c <game.rom
fmbios-parts game.rom song.mml

# Without the second call of OPLDRV, the test sees the late frame.
sed '/for ever/,/frame_done/s/opldrv/tstbgm/' game.asm >late.asm
pasmo --bin late.asm late.rom
fmbios-parts late.rom song.mml || echo refused
