# The sums and bytes are those of MPCM.X 0.45A on an emulated 68000.
for script in "$DATA"/mpcm/*.calls; do
    name=${script%.calls}
    mpcm-calls "$script" sums adpcm && cmp sums "$name.mix.raw" && cmp adpcm "$name.adpcm" && basename "$name"
done
for log in "$DATA"/mpcm/*.reglog; do
    fmrender --native "$log" -o frames.raw && cmp frames.raw "${log%.reglog}.raw" && basename "$log"
done
