function fish_default_mode_prompt
    if test $fish_bind_mode = insert
        echo -n (set_color --bold green)'[I]'(set_color normal)' '
    end
end
