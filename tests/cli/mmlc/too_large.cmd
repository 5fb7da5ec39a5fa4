printf '#opll_mode 0\nh @0 l16 [[cd]250]25\n' >song.mml
mmlc song.mml -o song.bgm
mmlc song.mml -o song.bgm --org 0x3000
mmlc song.mml -o song.bgm --org 0x5000
mmlc song.mml -o song.bgm --org 0x9e00 && wc -c <song.bgm
printf '#opll_mode 0\nh @0 l16 [[cd]250]40\n' >song.mml
mmlc song.mml -o song.bgm
