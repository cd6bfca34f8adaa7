# What git is in the middle of.
function fish_print_git_action -a folder
    test -n "$folder"; or set folder (git rev-parse --git-dir 2>/dev/null); or return 1
    if test -f "$folder/rebase-apply/rebasing"
        echo rebase
    else if test -f "$folder/rebase-apply/applying"
        echo apply
    else if test -d "$folder/rebase-apply"
        echo rebase/apply
    else if test -f "$folder/rebase-merge/interactive"
        echo rebase-interactive
    else if test -d "$folder/rebase-merge"
        echo rebase-merge
    else if test -f "$folder/MERGE_HEAD"
        echo merge
    else if test -f "$folder/CHERRY_PICK_HEAD"
        test -d "$folder/sequencer"; and echo cherry-pick-sequence; or echo cherry-pick
    else if test -f "$folder/REVERT_HEAD"
        test -d "$folder/sequencer"; and echo revert-sequence; or echo revert
    else if test -f "$folder/BISECT_LOG"
        echo bisect
    else
        return 1
    end
end
