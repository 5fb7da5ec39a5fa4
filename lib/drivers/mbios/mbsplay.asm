; The .mbs player as a BLOAD file for BASIC (docs/formats/mbs.md).

PLAYER_AT       equ 0D400h

                org PLAYER_AT - 7
                db 0FEh
                dw PLAYER_AT, MBS_WORK, PLAYER_AT

                include "player.z80"

MBS_WORK:       db 0                    ; Loaded as 0, so there is no need for MBS_INIT.
