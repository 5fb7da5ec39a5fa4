printf '#opll_mode 0\n#title "ソ表の曲" ; ポ{|}\n9 @0 \\0 c ; 能\n9 d\n' >clean.mml
mmlc clean.mml -f asm -o - >expected
head -1 expected
same() { mmlc - -f asm -o - | sed 's/fmk_data/clean_data/' | cmp - expected && echo "$1 is the same"; }
for encoding in UTF-16 UTF-16BE UTF-32 CP932 EUC-JP; do
    { sed 's/$/\r/' clean.mml; printf '\032junk'; } | iconv -f UTF-8 -t $encoding | same $encoding
done
{ printf '\357\273\277'; tr '\n' '\r' <clean.mml; } | same 'UTF-8 with a mark and CR'
sed 's/^9 /9　/; s/ c / c\xc2\xa0/; s/\\/¥/' clean.mml | same 'wide blanks and a yen sign'
printf '#opll_mode 0\n#title "Pok\351mon caf\351"\n9 @0 c' | mmlc - -f asm -o - | head -1
mmlc "$DATA/fmbios/page_example.bgm" -o song.bgm
