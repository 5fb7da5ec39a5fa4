PYTHONDONTWRITEBYTECODE=1 PYTHONPATH="$ROOT/tests/support" python3 - <<'END'
from wave_files import *
save_tone("good.wav", 1000)
Path("short.wav").write_bytes(Path("good.wav").read_bytes()[:1000])
Path("header.wav").write_bytes(Path("good.wav").read_bytes()[:30])
Path("short.au").write_bytes(b".snd" + struct.pack(">5I", 24, 2000, 3, 16000, 1) + bytes(100))
save("no-samples.wav", form(), chunk(b"data", b""))
save("nan.wav", form(bits=32, kind=3), chunk(b"data", struct.pack("<3f", 0, 0.5, math.nan)))
Path("outside.pdx").write_bytes(struct.pack(">2I", 768, 100) + bytes(770))
Path("outside.zpd").write_bytes(b"\x10ZmAdpCm" + struct.pack(">HIIH", 5, 6, 9, 0xFFFF) + bytes(4))
Path("table.zpd").write_bytes(b"\x1aZmaDPcM" + struct.pack(">2I", 0, 1) + bytes(20))
Path("short.pcm").write_bytes(struct.pack("<B7H", 0xFE, 0, 519, 0, 2, 8000, 0, 0) + bytes(300))
END
echo 'Not a sound.' >text.wav
: >empty.wav
: >empty.adp
printf abc >odd.p16
adpcmconv -c msm6258 good.wav -o good.adp --state-out oki.state
printf 'fmkit-adpcm-state 2\n' >new.state
printf 'fmkit-adpcm-state 1\ncodec y8950\npredictor 0\nstep 5\n' >range.state
printf 'good.wav gain=loud\n' >gain.txt
printf '3 good.wav\n3 good.wav\n' >twice.txt
printf 'good.wav\nmissing.wav\n' >missing.txt
echo old >out
for words in text.wav empty.wav no-samples.wav short.wav header.wav short.au nan.wav missing.wav \
    '--raw s16le:8000:2 text.wav' '--raw s12:8000 good.wav' '--loop 900:1100 good.wav' '--range 2s: good.wav' \
    '--state-in oki.state good.wav' '--state-in new.state good.wav' '--state-in range.state good.wav' \
    '--state-in text.wav good.wav' '--memory 100 good.wav' '--state-out no/state good.wav' \
    '-f pdx outside.pdx' '-f pdx outside.zpd' '-f pdx table.zpd' '-f pdx gain.txt' '-f pdx twice.txt' \
    '-f pdx missing.txt' '-f bin --memory 1K good.wav good.wav' '-d -f wav short.pcm' '-d -f wav empty.adp' \
    '-d -f wav odd.p16' '-d -f wav good.wav'; do
    adpcmconv -f adp $words -o out 2>errors
    echo "$? $(cat errors)"
done
cat out
echo 'Usage:'
for words in '' good.wav 'good.wav -o good.wav -f adp' 'good.wav good.wav -o a.adp' 'good.wav -o a.wav' '-c ima good.wav -o a.adp' \
    '--rate fast good.wav -o a.adp' '-c y8950 good.wav -o a.pdx' 'good.wav ./good.wav --out-dir d' \
    '--state-in oki.state --state-out oki.state good.wav -o a.adp' '-d --trace good.adp'; do
    adpcmconv $words 2>errors
    echo "$? $(head -1 errors)"
done
echo 'A batch goes on past a bad file:'
cp good.wav other.wav
adpcmconv good.wav nan.wav other.wav --out-dir made/here 2>&1
echo $? made/here/*
