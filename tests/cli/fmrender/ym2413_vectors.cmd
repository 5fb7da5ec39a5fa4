for name in 32_rhythm_kit 42_random_dense; do
    gzip -dc "$DATA/ym2413/$name.reglog.gz" | fmrender --native -i reglog - -o - | sha256sum |
        cut -c1-64 | cmp - "$DATA/ym2413/$name.sha256" && echo "$name is identical"
done
