printf '#opll_mode 0\n*1 = { c o9 }\n*2 = { *1 }\n#tmepo 100\n#title "曲" \n9 *2\t c# x4 ; é\n9　v16 ｃ\n' >song.mml
echo old >song.bgm
mmlc song.mml -o song.bgm
echo "status $?"
cat song.bgm
ls -A
mmlc --color always song.mml -o song.bgm 2>&1 | head -3 | tr '\033' E
