# complete.zsh FUNCTION LINE...: types each line and a tab into a new zsh, and prints what it became.
zmodload zsh/zpty
zpty shell TERM=dumb zsh -fi
zpty -w shell "fpath=(${1:h} \$fpath); autoload compinit; compinit -u -D"
zpty -w shell 'keep() { print -r -- ${BUFFER% } >>completed; BUFFER= }; zle -N keep; bindkey ^T keep; print set$?'
zpty -r shell reply '*set0*'
for line in ${@:2}; do
    zpty -wn shell $line$'\t\C-t'
done
zpty -w shell 'print done$?'
zpty -r shell reply '*done[0-9]*'
zpty -d shell
cat completed
