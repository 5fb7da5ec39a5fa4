for name in 36-music-all 23-csm-edges; do
    gzip -dc "$DATA/y8950/$name.reglog.gz" | fmrender --native -i reglog - -o - | sha256sum |
        cut -c1-64 | cmp - "$DATA/y8950/$name.sha256" && echo "$name is identical"
done
