printf '#opll_mode 0\n9 @2 v15 o5 a8\n' >song.mml
play song.mml >song.raw && fmrender song.mml -o - -f raw | cmp - song.raw && echo same
echo '9 o9' >>song.mml
play song.mml 2>&1 | head -1
play missing.mml
