PYTHONDONTWRITEBYTECODE=1 PYTHONPATH="$ROOT/tests/support" python3 - <<'END'
from wave_files import *
save_tone("tone.wav", 1000)
save_tone("looped.wav", 1000, loop(401, 720, note=67), rate=15625)
END
# Codes 7, 7, 7, 7 from reset, as worked by hand: the Y8950 reaches 5402, with step 127 x (153/64)^4.
printf '\167\167' >rise.adp
adpcmconv --trace rise.adp
adpcmconv --trace --at 1 --json rise.adp
adpcmconv --trace -c msm6258 rise.adp --state-out rise.state
cat rise.state
for codec in y8950 msm6258 mpcm mbios; do
    adpcmconv -c $codec --rate keep --range :400 tone.wav -o a.adp --state-out a.state
    adpcmconv -c $codec --rate keep --range 400: tone.wav -o b.adp --state-in a.state --state-out b.state
    cat a.adp b.adp >joined.adp
    adpcmconv -c $codec -d joined.adp -o whole.raw --state-out whole.state
    adpcmconv -c $codec -d b.adp -o b.raw --state-in a.state
    tail -c 1200 whole.raw | cmp - b.raw && cmp whole.state b.state && echo "$codec: $(wc -c <joined.adp) bytes join"
done
echo 'The smpl chunk loops frames 401 to 720, so the loop starts a frame later, on a byte:'
adpcmconv -c mpcm --rate keep --stats looped.wav -o looped.adp | grep loop:
adpcmconv -c mpcm --rate keep --stats --loop none looped.wav -o looped.adp | grep -c loop:
adpcmconv --rate keep looped.wav -o looped.adp
