# A game includes the source: two songs and one player, with its RAM where the game says.
set -e
z80-player source "$ROOT/examples/canon.mml" | sed 's/song_data/other_data/' >other.asm
z80-player source "$ROOT/examples/harbour.mml" >song.asm
cat >msx.asm <<'END'
fmk_ram	equ 0E123h
	org 4000h
	db "AB"
	dw boot
	ds 12
boot:	call fmk_enable
	ld hl,other_data
	call fmk_start
	ld b,40
some:	push bc
	call fmk_tick
	pop bc
	djnz some
	call fmk_stop
	call fmk_tick
	ld hl,song_data
	call fmk_start
	ei
	halt
	di
	ld a,0C3h
	ld (0FD9Fh),a
	ld hl,fmk_tick
	ld (0FDA0h),hl
	ei
idle:	halt
	jr idle
	include "other.asm"
	include "song.asm"
END
pasmo --bin msx.asm msx.rom
z80-player check "$ROOT/examples/harbour.mml" msx.rom | cut -d: -f1

z80-player source :x1 >song.asm
cat >x1.asm <<'END'
	org 8000h
	ld hl,song_data
	call fmk_play
	call fmk_halt
	ld hl,song_data
	jp fmk_play
	include "song.asm"
END
pasmo --bin x1.asm x1.bin
z80-player check :x1 x1.bin | cut -d: -f1

# On its own it assembles too, and ends with the song.
pasmo --bin song.asm alone.bin
grep -c FMKP alone.bin
