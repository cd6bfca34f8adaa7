function fish_default_mode_prompt
    contains -- "$fish_key_bindings" fish_vi_key_bindings fish_hybrid_key_bindings; or return 0
    switch $fish_bind_mode
        case default
            echo -n (set_color --bold red)'[N]'(set_color normal)' '
        case replace_one
            echo -n (set_color --bold green)'[R]'(set_color normal)' '
        case replace
            echo -n (set_color --bold cyan)'[R]'(set_color normal)' '
        case visual
            echo -n (set_color --bold magenta)'[V]'(set_color normal)' '
        case '*'
            echo -n (set_color --bold green)'[I]'(set_color normal)' '
    end
end
