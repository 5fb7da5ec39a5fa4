# A .bin for MSX-AUDIO plays as the .mbs inside it. A `t` at the start is the tempo that counts:
# a whole note at 140 is 102 frames, and 240 x 59.923 / 102 is 140.99.
printf '#target msx-audio\n9 t140 @3 v15 c8 e8\n' >song.mml
mmlc song.mml -o song.bin && mmlc song.mml -o song.mbs --stats | grep tempo
fmrender --diff song.bin song.mbs
