if status is-interactive
    set -g accent green
    switch (uname)
        case Darwin
            set accent blue
    end
end

function fish_title
    echo (prompt_pwd)
end

function fish_prompt
    switch $status
        case 0
            set_color $accent
        case 126 127
            set_color yellow
        case '*'
            set_color red
    end
    echo -n (string upper (string sub -l 3 $USER))
    set_color normal
    echo -n ' → '
end
