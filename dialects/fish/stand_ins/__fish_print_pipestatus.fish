# The statuses of a pipeline, if its last command has failed.
function __fish_print_pipestatus -a opening closing separator frame_colour status_colour
    set -l last $_ptrans_statuses[-1]
    set -q __fish_last_status; and set last $__fish_last_status
    contains -- "$last" 0 141; and return
    echo -ns (set_color normal) $frame_colour $opening $status_colour
    set -l between
    for code in $_ptrans_statuses
        echo -ns $between (_ptrans_signal_name $code)
        set between "$frame_colour$separator$status_colour"
    end
    echo -ns (set_color normal) $frame_colour $closing (set_color normal)
    test "$last" != "$_ptrans_statuses[-1]"; and echo -ns ' ' $status_colour $last (set_color normal)
end
