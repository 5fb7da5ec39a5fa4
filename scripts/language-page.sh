#!/bin/sh
# language-page.sh PAGE.md...: prints fmkit-mml(5), which is made of those pages of the manual.
set -eu

# Links lead nowhere in a man page, so only their words are kept.
text=$(awk 'FNR == 1 { print "" } { print }' "$@" | sed -E 's/\[([^][]+)\]\([a-z0-9#/.-]+\)/\1/g')
lowdown -s -Tman --out-no-smarty --parse-no-super -M title=FMKIT-MML -M section=5 -M source=fmkit \
    -M "date=$(date -u +%F -d "$(sed -n '/^ -- /{s/.*>  //p;q;}' debian/changelog)")" <<END
# NAME

fmkit-mml - the music macro language that mmlc compiles
$text

# SEE ALSO

**mmlc**(1), **fmrender**(1), **adpcmconv**(1), **csmgen**(1)
END
