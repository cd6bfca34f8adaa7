set red = "%{\033[1;31m%}"
set blue = "%{\033[34m%}"
set plain = "%{\033[0m%}"
set ellipsis
set prompt = "${red}%n${plain} ${blue}%c03${plain} %# "
set rprompt = "%T"
set prompt2 = "more> "
