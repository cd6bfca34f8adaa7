umask 22
setenv PAGER less
alias h history 25
if ($?prompt) then
    set prompt = "%N@%m:%~ %# "
    set promptchars = "%#"
    set history = 1000
    bindkey "^W" backward-delete-word
endif
