; Finds the FM BIOS, plays an introduction, and changes to the loop on the frame where it ends.
;
; The FM BIOS takes over 4000h-7FFFh while it runs, so the songs cannot be there. This cartridge
; lies wholly at 8000h. A program that does use page 1 must select its slot again after INIOPL.

rdslt	equ 000Ch
calslt	equ 001Ch
exptbl	equ 0FCC1h
h_timi	equ 0FD9Fh

iniopl	equ 4113h
mstart	equ 4116h
opldrv	equ 411Fh
tstbgm	equ 4122h

work	equ 0E000h		; at an even address
fm_slot	equ work+161		; INIOPL clears one byte more than the manual's 160

	org 8000h
	db "AB"
	dw boot
	ds 12

boot:
	call find_fm_bios
	jr c,idle		; the game goes on without music
	ld hl,work
	ld ix,iniopl
	call fm_bios
	ld hl,intro_data
	ld a,1			; once
	ld ix,mstart
	call fm_bios
	di
	ld a,0C3h
	ld (h_timi),a
	ld hl,frame
	ld (h_timi+1),hl
idle:
	ei
	halt
	jr idle

; The call that ends the introduction plays no new note, and MSTART plays none either. So OPLDRV
; is called a second time in that frame, or the loop would begin one frame late.
frame:
	push af			; the BIOS needs the VDP's status back
	ld ix,opldrv
	call fm_bios
	ld ix,tstbgm
	call fm_bios
	or a
	jr nz,frame_done
	ld hl,loop_data
	xor a			; for ever, so TSTBGM never gives 0 again
	ld ix,mstart
	call fm_bios
	ld ix,opldrv
	call fm_bios
frame_done:
	pop af
	ret

; Calls entry IX.
fm_bios:
	ld iy,(fm_slot-1)	; CALSLT takes the slot in IY's high byte
	jp calslt

; Leaves in fm_slot the first slot with "OPLL" at 401Ch, or sets carry.
find_fm_bios:
	ld hl,exptbl
	ld c,0
next_primary:
	ld a,(hl)
	and 80h			; set if the slot is expanded
	or c
next_secondary:
	ld (fm_slot),a
	push hl
	push bc
	call has_name
	pop bc
	pop hl
	ret z
	ld a,(fm_slot)
	add a,4
	jp p,primary_done
	bit 4,a
	jr z,next_secondary
primary_done:
	inc hl
	inc c
	bit 2,c
	jr z,next_primary
	scf
	ret

; Sets the zero flag, and clears carry, if fm_slot has the name.
has_name:
	ld hl,401Ch
	ld de,name
next_letter:
	ld a,(de)
	or a
	ret z
	push de
	ld a,(fm_slot)
	call rdslt
	pop de
	ex de,hl
	cp (hl)
	ex de,hl
	ret nz
	inc hl
	inc de
	jr next_letter

name:
	db "OPLL",0

	include "intro.asm"
	include "loop.asm"

	ds 0C000h-$,0FFh
