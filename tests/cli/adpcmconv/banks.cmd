PYTHONDONTWRITEBYTECODE=1 PYTHONPATH="$ROOT/tests/support" python3 - <<'END'
from wave_files import *
save_tone("kick.wav", 202, rate=15625)
save_tone("long tone.wav", 400, loop(80, 239, note=67), rate=15625)
save_tone("count.wav", 100, rate=15625)
Path("list.txt").write_text('fmkit-samples 1\r\n# Drums\r\n36\u3000kick.wav name=\u30ad\u30c3\u30af\r\n'
                            '0x8004 "long tone.wav" codec=pcm16 passes=3\r\n', encoding="utf-16")
END
adpcmconv --rate keep list.txt -o bank.zpd && adpcmconv --list bank.zpd
adpcmconv --unpack bank.zpd --out-dir parts && cat parts/bank.txt
adpcmconv parts/bank.txt -o again.zpd && cmp bank.zpd again.zpd && echo 'The ZPD is rebuilt.'
printf '1 kick.wav\n100 count.wav\n' >extended.txt
adpcmconv --rate keep extended.txt -o bank.pdx && adpcmconv --list bank.pdx
od -An -tx1 -j8 -N8 bank.pdx
adpcmconv bank.pdx -f zpd2 -o old.zpd && adpcmconv --list old.zpd
adpcmconv --rate keep -c msm6258 count.wav -o count.PCM
adpcmconv -d count.PCM -o count.raw
adpcmconv -d --entry 100 old.zpd -f raw -o - | cmp - count.raw && echo 'The entry is the sample.'
adpcmconv --rate keep kick.wav -o kick.pcm && od -An -tx1 -N15 kick.pcm
adpcmconv -d kick.pcm -o back.wav && od -An -tu4 -j24 -N4 back.wav
adpcmconv --stats --effort fast kick.pcm -c msm6258 -o oki.adp | head -4

for form in asm h; do
    adpcmconv --rate keep --target rom kick.wav count.wav -o image.bin --table sfx.$form && cat sfx.$form
    adpcmconv --rate keep --target rom kick.wav count.wav -o whole.$form
    adpcmconv --target rom whole.$form -o again.bin && cmp image.bin again.bin && echo 'The source holds the image.'
done
pasmo --bin whole.asm whole.bin && tail -c +17 whole.bin | cmp - image.bin && echo 'It assembles.'
printf '#include "whole.h"\nint main(void) { return whole_table[whole_count_id][0]; }\n' >use.c
cc use.c -o use && ./use
echo "The second sample is at unit $?."
adpcmconv --list image.bin --table sfx.h
head -c 150 image.bin >short.bin
adpcmconv --list short.bin --table sfx.asm || echo "Status $?."
