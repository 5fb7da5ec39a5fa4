# Three steady tones: fm1 at 437 Hz, psg1 at 1000 Hz and psg2 at 500 Hz.
cat >song.reglog <<'END'
reglog 1
clock 1000
chip opll ym2413 3579545
chip psg ay8910 2000000
0 opll 01 21
0 opll 02 3f
0 opll 05 f0
0 opll 10 20
0 opll 20 19
0 psg 07 3c
0 psg 00 7d
0 psg 02 fa
0 psg 08 0f
0 psg 09 0f
end 1000
END
hear() { python3 "$ROOT/tests/support/sound.py" "$1" | cut -d, -f4,5; }
for options in '--solo fm1' '--solo PSG.psg1' '--mute ym2413,psg1' '--solo psg --mute psg2 --gain -6' '--mute opll --mute psg'; do
    fmrender song.reglog $options -o out.wav && hear out.wav
done
fmrender song.reglog --stems -o mix.wav
for file in mix-*; do echo "$file:$(hear "$file")"; done
fmrender song.reglog --threads 1 -o - | cmp - mix.wav
fmrender song.reglog --mute fm1,pgs2 -o out.wav
fmrender song.reglog --solo fm1 -o out.vgm
fmrender song.reglog --stems -o -
fmrender song.reglog --solo psg1 --gain 24 -Werror -o loud.wav 2>&1 | sed 's/[0-9]* samples/N samples/'
ls loud.wav 2>/dev/null
fmrender song.reglog --check --stats --json
printf 'reglog 1\nclock "\\\377\001\n' >'a"b.reglog'
fmrender 'a"b.reglog' --check --json
printf '#opll_mode 0\n9 o9 c\n' | fmrender -i mml - --check --json
gzip <song.reglog | fmrender - -o - | cmp - mix.wav
echo hello | fmrender - -o out.wav
