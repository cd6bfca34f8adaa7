set -g __fish_git_prompt_showdirtystate 1
set -g __fish_git_prompt_color_branch brmagenta
set -g fish_prompt_pwd_dir_length 0
function fish_prompt
    printf '%s%s > ' (prompt_pwd) (fish_git_prompt)
end
