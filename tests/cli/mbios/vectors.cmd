# The reference's results for the scripts that need no voice from the ROM's library.
for script in "$DATA"/mbios/*.calls; do
    mbios-calls "$script" >"$(basename "$script" .calls).out"
done
sha256sum -c "$DATA/mbios/results.sha256"
