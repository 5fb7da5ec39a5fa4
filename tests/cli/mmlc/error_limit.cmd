{ echo '#opll_mode 0'; yes '9 x' | head -50; } >song.mml
mmlc song.mml -o song.bgm 2>errors
grep -c error: errors
tail -1 errors
