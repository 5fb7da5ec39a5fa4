for body in c ''; do
    printf '#opll_mode 0\n*0 = {%s}\n' $body >song.mml
    for n in $(seq 20); do echo "*$n = {$(printf "*$((n - 1))%.0s" 1 2 3 4 5 6 7 8)}"; done >>song.mml
    echo '9 *20' >>song.mml
    mmlc song.mml -o song.bgm
done
