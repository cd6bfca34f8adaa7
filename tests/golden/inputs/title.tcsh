switch ($TERM)
case xterm*:
    set prompt = "%{\033]0;%n@%m: %~\007%}[%h] %c %# "
    breaksw
default:
    set prompt = "[%h] %c %# "
    breaksw
endsw
