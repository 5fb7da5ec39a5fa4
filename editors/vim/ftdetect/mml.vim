autocmd BufNewFile,BufRead *.mml,*.MML,*.mus,*.MUS set filetype=mml
