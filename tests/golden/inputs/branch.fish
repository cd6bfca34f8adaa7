function current_branch
    git symbolic-ref --short HEAD 2>/dev/null
end

function is_dirty
    set -l changes (git status --porcelain 2>/dev/null)
    test (count $changes) -gt 0
end

function fish_prompt
    printf '%s%s' (set_color yellow) (basename $PWD)
    set -l branch (current_branch)
    if test -n "$branch"
        printf ' %s%s' (set_color magenta) $branch
        is_dirty; and echo -n '*'
    end
    set_color normal
    echo -n ' λ '
end
