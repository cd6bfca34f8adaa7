set -g CMD_DURATION 0

function _ptrans_start_timer --on-event fish_preexec
    set -g _ptrans_started_at (string replace -ra '[^0-9]' '' "$EPOCHREALTIME")
end

# Sets CMD_DURATION to the milliseconds that the last command took.
function _ptrans_stop_timer --on-event fish_prompt
    if test -n "$_ptrans_started_at"
        set -l now (string replace -ra '[^0-9]' '' "$EPOCHREALTIME")
        set -g CMD_DURATION (math -s0 "($now - $_ptrans_started_at) / 1000")
        set -g _ptrans_started_at
    end
end
