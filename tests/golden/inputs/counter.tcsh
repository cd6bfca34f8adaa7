@ shown = 0
alias precmd '@ shown = $shown + 1'
set prompt = '%S%$shown%s %? %P %.%# '
