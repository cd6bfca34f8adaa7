function fish_prompt --description 'Two lines, with the last status'
    set -l last_status $status
    set_color --bold cyan
    echo (prompt_pwd)
    set_color normal
    if test $last_status -ne 0
        set_color red
        printf '[%d] ' $last_status
        set_color normal
    end
    if fish_is_root_user
        echo -n '# '
    else
        echo -n '$ '
    end
end
