function fish_prompt
    set_color 5f87ff
    echo -n (string replace -r "^$HOME" '~' $PWD)
    set_color normal
    echo -n ' ❯ '
end

function fish_right_prompt
    if test "$CMD_DURATION" -gt 3000
        echo -n (math -s1 $CMD_DURATION / 1000)'s '
    end
    set_color brblack
    date +%H:%M
    set_color normal
end
