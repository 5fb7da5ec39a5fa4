# The original ROM's writes and cycles. No song here names a ROM voice.
echo '00 00 00 00 00 00 00 00' >voices.txt
while read -r name count stop ticks; do
    fmbios-calls "$DATA/fmbios/$name.bgm" voices.txt "$count" "$stop" "$ticks" >found
    grep -v -e '^-2' -e tstbgm found | cmp - "$DATA/fmbios/$name.cycles" && echo "$name $(tail -1 found)"
done <<END
page_example 1 - 9
repeat_rhythm 2 - 25
stop_melody 2 4 14
user_voices 1 - 9
gate_q 1 - 92
END
