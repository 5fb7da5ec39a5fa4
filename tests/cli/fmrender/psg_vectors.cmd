for name in 11_random_ay 12_random_ym; do
    gzip -dc "$DATA/psg/$name.reglog.gz" | fmrender --native -i reglog - -o - | sha256sum |
        cut -c1-64 | cmp - "$DATA/psg/$name.sha256" && echo "$name is identical"
done
