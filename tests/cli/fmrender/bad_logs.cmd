top='reglog 1\nclock 3579545\nchip opll ym2413 3579545\n'
for text in '' 'reglog 2\n' 'reglog 1\nchip a ym2431 1\n' "${top}0 opll 30 10\n" \
    "${top}9 opll 30 10\n8 opll 30 10\n" "${top}0 psg 0 0\n" "${top}0 opll 30 100\n" \
    "${top}mem opll 0 00\n" "${top}edn 5\n" "${top}end 5\n6 opll 0 0\n" "${top}end 99999999999999\n"; do
    printf "$text" >log.reglog
    fmrender log.reglog -o out.wav
done
printf "${top}0\tOPLL 3A 1F # é\nend 720\n" | sed 's/$/\r/' | iconv -f UTF-8 -t UTF-16 >log.reglog
fmrender log.reglog -f reglog -o -
