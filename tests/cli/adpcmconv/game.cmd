# The example builds, and then builds again only what has changed.
cp "$ROOT"/examples/game/Makefile "$ROOT"/examples/game/*.py "$ROOT"/examples/game/*.mml .
make -s all preview && find build -type f | sort
make -q all preview && echo 'Nothing is left to do.'
make -n -W build/sounds/coin.wav all preview | grep -v mkdir
