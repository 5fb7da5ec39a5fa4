vgm() { python3 "$ROOT/tests/support/vgm.py" "$@"; }
echo old >out.wav
try() { cat >bad.vgm; fmrender bad.vgm -o out.wav; printf '%s ' $?; }
fm=10=3579545
printf '' | try
echo 'RIFF, and so on' | try
vgm $fm 62 66 | head -c 30 | try
vgm $fm 513001 62 66 | head -c 258 | try
vgm $fm 62 5130 | try
vgm $fm 62 | try
vgm $fm 62 65 66 | try
vgm $fm 8=0x200 62 66 | try
for field in 34=9999 34=4 14=9999 1c=0xffffffff bc=9999; do vgm $fm $field 62 66 | try; done
vgm $fm 1c=0xe5 513001 62 66 | try
vgm $fm 62 loop 513001 66 | try
vgm 10=5 62 66 | try
vgm c=3579545 62 66 | try
vgm $fm 676604ffffff7f 66 | try
vgm 58=3579545 6766880a00000000000400ffff03000102 62 66 | try
bank='67660402000000a1a2 9000170001 9100040100 9200112b0000'
vgm 90=8000000 $bank 9300010000000102000000 62 66 | try
vgm 90=8000000 $bank 9500010000 62 66 | try
vgm $fm 62 66 | gzip -n | head -c 30 | try
{ vgm $fm 62 66 | gzip -n | head -c -8; printf 12345678; } | try
head -c 16M /dev/zero | gzip -1n >part.gz
for _ in $(seq 17); do cat part.gz; done | fmrender -i vgz - -o out.wav
cat out.wav
