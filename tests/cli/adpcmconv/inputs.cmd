# One sound, saved in many ways, gives the same bytes.
PYTHONDONTWRITEBYTECODE=1 PYTHONPATH="$ROOT/tests/support" python3 - <<'END'
from wave_files import *
sound = tone(1000)
data = words(sound)
save_tone("plain.wav", 1000)
save("streamed.wav", form(), chunk(b"data", data, 0xFFFFFFFF), size=0xFFFFFFFF)
save("sox-pipe.wav", form(), chunk(b"data", data, 0x7FFFF000), size=0x7FFFF024)
save("no-length.wav", form(), chunk(b"data", data, 0), size=0)
save("odd-chunk.wav", chunk(b"junk", b"abc"), form(), chunk(b"note", b"x"), chunk(b"data", data), chunk(b"tail", b"12345"))
save("unpadded.wav", form(), chunk(b"note", b"abc", padded=False), chunk(b"data", data))
save("data-first.wav", chunk(b"data", data), form())
sizes = chunk(b"ds64", struct.pack("<QQQI", 0, len(data), 1000, 0))
save("rf64.wav", sizes, form(), chunk(b"data", data, 0xFFFFFFFF), chunk(b"tail", b"1234"), magic=b"RF64", size=0xFFFFFFFF)
save("stereo.wav", form(channels=2), chunk(b"data", words([y for x in sound for y in (x + 99, x - 99)])))
save("24-bit.wav", form(bits=24), chunk(b"data", b"".join((x * 256).to_bytes(3, "little", signed=True) for x in sound)))
save("float.wav", form(bits=32, kind=3), chunk(b"data", struct.pack("<1000f", *(x / 32768 for x in sound))))
Path("big.raw").write_bytes(struct.pack(">1000h", *sound))
Path("sun.au").write_bytes(b".snd" + struct.pack(">5I1000h", 24, 2000, 3, 16000, 1, *sound))
save_tone("quiet.wav", 1000, level=100)
save("gaps.wav", form(), chunk(b"data", bytes(600) + words([9000] * 100) + bytes(800)))
save_tone("cd.wav", 44100, rate=44100, period=100)
END
adpcmconv --rate keep plain.wav -o plain.adp
for file in streamed.wav sox-pipe.wav no-length.wav odd-chunk.wav unpadded.wav data-first.wav rf64.wav \
    stereo.wav 24-bit.wav float.wav sun.au '--raw s16be:16000 big.raw'; do
    adpcmconv --rate keep $file -o - | cmp - plain.adp && echo "$file: same"
done
cat streamed.wav | adpcmconv --rate keep - -o - | cmp - plain.adp && echo "pipe: same"

echo '1000 samples, padded:'
for options in '' --no-pad '--target rom' '--target mbios' '-c msm6258' '-c mpcm --target effect' '-c pcm8' '-c pcm16'; do
    echo "$options: $(adpcmconv --rate keep $options plain.wav -o - | wc -c)"
done
echo 'PCM:'
for codec in pcm8 pcm16; do adpcmconv --rate keep -c $codec plain.wav -o - | od -An -tx1 -N6; done
adpcmconv --rate keep quiet.wav -f p8 -o - | od -An -td1 -N11
adpcmconv --rate keep -c pcm8 --normalize quiet.wav -o - | od -An -td1 -j10 -N1
adpcmconv --rate keep -c pcm8 --gain -6.02 plain.wav -o - | od -An -td1 -j10 -N1
adpcmconv -c pcm8 --trim gaps.wav -o - | wc -c
adpcmconv -c pcm8 --range 0.01s:200 plain.wav -o - | wc -c
echo 'Rates:'
for options in '' '--rate 8000' '-c msm6258' '-c msm6258 --rate 10417' '-c msm6258 --rate 22050'; do
    adpcmconv --effort fast --no-pad --stats $options cd.wav -o cd.adp | grep -E '^(size|rate|delta)'
done
adpcmconv --gain 12 plain.wav -o loud.adp
adpcmconv -Werror --gain 12 plain.wav -o refused.adp || ls refused.adp 2>/dev/null
adpcmconv plain.wav -o drawn.adp --picture drawn.png && adpcmconv plain.wav -o - | cmp - drawn.adp && head -c4 drawn.png | tail -c3 && echo
