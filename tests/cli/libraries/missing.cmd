# An empty file hides a library. Only the jobs that need it fail, and they leave no output.
printf '#opll_mode 0\n9 @1 v13 c16\n' >song.mml
without() {
    mkdir "$1.hidden" && : >"$1.hidden/$1"
    LD_LIBRARY_PATH=$1.hidden mmlc song.mml -o song.bgm
    echo "without $1: mmlc $?"
    LD_LIBRARY_PATH=$1.hidden fmrender song.mml -o "$2" 2>errors
    echo "fmrender $?"
    sed 's/loaded: .*/loaded/' errors
    test ! -e "$2" || echo "$2 was left"
}
without libsndfile.so.1 song.wav
without libsoxr.so.0 song.raw
without libpng16.so.16 song.png
