set -g commands_run 0
function count_command --on-event fish_preexec
    set -g commands_run (math $commands_run + 1)
end

function segment -a colour text
    set_color -b $colour white
    echo -n " $text "
    set_color normal
end

function fish_prompt
    segment blue $commands_run
    segment black (prompt_pwd --full-length-dirs 2)
    echo -n ' '
end
