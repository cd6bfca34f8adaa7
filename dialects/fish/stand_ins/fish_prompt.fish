# As fish draws it where nothing else is set.
function fish_prompt
    set -l statuses $pipestatus
    set -lx __fish_last_status $status
    set -l folder_colour $fish_color_cwd
    set -l sign '>'
    if fish_is_root_user
        set sign '#'
        set -q fish_color_cwd_root; and set folder_colour $fish_color_cwd_root
    end
    # A failure is bold only right after its command.
    set -l weight
    test "$_ptrans_generation" != $status_generation; and set weight --bold
    set -g _ptrans_generation $status_generation
    set -l failure (__fish_print_pipestatus '[' ']' '|' "$(set_color $fish_color_status)" "$(set_color $weight $fish_color_status)" $statuses)
    echo -ns (prompt_login) ' ' (set_color $folder_colour) (prompt_pwd) (set_color normal) (fish_vcs_prompt) (set_color normal)
    echo -ns ' '$failure $sign ' '
end
