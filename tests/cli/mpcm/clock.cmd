# A 4 MHz chip that is switched to 8 MHz plays a sample in each frame: codes 7, 7 give 30, 93.
printf 'reglog 1\nclock 4000000\nchip oki msm6258 4000000\n' >fast.reglog
printf '0 oki %s\n' '0d 01' '08 00' '09 12' '0a 7a' '0b 00' '00 02' '01 77' >>fast.reglog
echo 'end 512' >>fast.reglog
fmrender --native fast.reglog -o fast.raw && od -An -td2 fast.raw | xargs
