# F4 B4 B4 B4 has the shape of UTF-8, but is past U+10FFFF. Each byte becomes U+FFFD.
printf '\357\273\277#opll_mode 0\n9 o9 ;\364\264\264\264\n' >song.mml
mmlc song.mml -o song.bgm 2>&1 | sed -n 2p | cut -d';' -f2 | od -An -tx1
