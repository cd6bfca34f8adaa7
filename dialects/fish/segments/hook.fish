# What draws the segments at the right time.

function fish_prompt
    set -q _ptrans_status; or _ptrans_enter
    set -g _ptrans_out ''  # for finished_side
    set -g _ptrans_is_short  # for finished_side
    _ptrans_is_finished $argv; and _ptrans_finished_side; and set _ptrans_is_short 1; and printf %s $_ptrans_out; and return  # for finished_side
    _ptrans_read_mode  # for mode
    set -g _ptrans_jobs 0  # for jobs
    jobs -q; and set _ptrans_jobs (jobs -g | count)  # for jobs
    _ptrans_read_git  # for repository
    _ptrans_look_around  # for has
    set -g _ptrans_out ''
    _ptrans_left_side
    set _ptrans_out "$(string replace -a \x04 '' -- $_ptrans_out)"  # for look_back
    printf %s $_ptrans_out
end

functions --erase fish_right_prompt  # for no-right_side
function fish_right_prompt  # for right_side
    set -q _ptrans_is_short[1]; and return  # for short_right
    set -g _ptrans_out ''  # for right_side
    _ptrans_right_side  # for right_side
    # The blanks keep it as far from the left side and from the margin as other shells do.  # for right_side
    test -n "$_ptrans_out"; and printf ' %s ' (string replace -a \x04 '' -- $_ptrans_out)  # for right_side
end  # for right_side

function fish_mode_prompt
end
  # for title
function fish_title  # for title
    set -g _ptrans_out ''  # for title
    _ptrans_title  # for title
    set -q argv[1]; and set _ptrans_out ''; and set -g _ptrans_typed $argv[1]; and _ptrans_running_title  # for running_title
    printf %s $_ptrans_out  # for title
end  # for title

# Notes how a command has ended, once for each new prompt.
function _ptrans_enter --on-event fish_prompt
    set -l statuses $status $pipestatus
    set -q _ptrans_began[1]; or set statuses 0 0  # for forgetting
    set -g _ptrans_status $statuses[1]
    set -g _ptrans_pipestatus "$statuses[2..]"  # for pipestatus
    set -g _ptrans_duration  # for duration
    set -q _ptrans_began[1]; and set _ptrans_duration $CMD_DURATION  # for duration
    not set -q _ptrans_is_first; or contains -- "$_ptrans_began$_ptrans_typed" 1clear 1reset  # for is_first
    and set -g _ptrans_is_first 1; or set -g _ptrans_is_first ''  # for is_first
    test "$PWD" = "$_ptrans_was_in"; and set -g _ptrans_has_moved ''; or set -g _ptrans_has_moved 1  # for has_moved
    set -g _ptrans_was_in $PWD  # for has_moved
    set -g _ptrans_began
end

function _ptrans_preexec --on-event fish_preexec
    set -g _ptrans_began 1
    set -g _ptrans_typed $argv[1]  # for typed
end

_ptrans_follow_keys  # for finished_side
set -g VIRTUAL_ENV_DISABLE_PROMPT 1
