if (! $?prompt) exit
if ($uid == 0) then
    set prompt = "%B%m%b %/ # "
else if ($?SSH_CLIENT) then
    set prompt = "%U%n@%m%u %c2 > "
else
    set prompt = "%c2 > "
endif
