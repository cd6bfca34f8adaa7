# The branch, and the state of the repository.
function fish_git_prompt -a format
    set -l facts (git rev-parse --git-dir --is-inside-git-dir --is-bare-repository --is-inside-work-tree 2>/dev/null)
    set -q facts[1]; or return 1
    set -l folder "$facts[1]"

    set -l is_fish_3
    string match -q '3.*' $version; and set is_fish_3 1
    set -l is_informative
    contains -- "$__fish_git_prompt_show_informative_status" 1 yes true; and set is_informative 1
    set -l has_hints
    contains -- "$__fish_git_prompt_showcolorhints" 1 yes true; and set has_hints 1
    set -l shows_changes
    contains -- "$__fish_git_prompt_showdirtystate" 1 yes true; and set shows_changes 1
    set -l shows_untracked
    contains -- "$__fish_git_prompt_showuntrackedfiles" 1 yes true; and set shows_untracked 1
    set -l shows_stash
    contains -- "$__fish_git_prompt_showstashstate" 1 yes true; and set shows_stash 1
    set -l is_fancy "$is_informative"
    contains -- "$__fish_git_prompt_use_informative_chars" 1 yes true; and set is_fancy 1

    set -l sign_cleanstate ✔
    set -l sign_dirtystate '*'
    set -l sign_invalidstate '#'
    set -l sign_stagedstate +
    set -l sign_stashstate '$'
    set -l sign_stateseparator ' '
    set -l sign_untrackedfiles %
    set -l sign_upstream_ahead '>'
    set -l sign_upstream_behind '<'
    set -l sign_upstream_diverged '<>'
    set -l sign_upstream_equal =
    set -l sign_upstream_prefix ''
    if test -n "$is_fancy"
        set sign_dirtystate ✚
        set sign_invalidstate ✖
        set sign_stagedstate ●
        set sign_stashstate ⚑
        set sign_stateseparator '|'
        set sign_untrackedfiles …
        set sign_upstream_ahead ↑
        set sign_upstream_behind ↓
        test -z "$is_fish_3"; and set sign_upstream_diverged ↓↑
    end
    for name in cleanstate dirtystate invalidstate stagedstate stashstate stateseparator untrackedfiles \
        upstream_{ahead,behind,diverged,equal,prefix}
        set -l setting __fish_git_prompt_char_$name
        set -q $setting; and set sign_$name "$$setting"
    end

    set -l on ''
    set -l off ''
    if set -q __fish_git_prompt_color[1]
        set on "$(set_color $__fish_git_prompt_color)"
        set off (set_color normal)
    end
    for name in prefix suffix bare merging cleanstate invalidstate upstream flags branch branch_detached \
        dirtystate stagedstate stashstate untrackedfiles
        set -f on_$name $on
        set -f off_$name $off
        if contains $name dirtystate stagedstate stashstate untrackedfiles
            set on_$name $on_flags
            set off_$name $off_flags
        end
        if test -n "$has_hints"; and contains $name flags branch branch_detached dirtystate stagedstate
            set off_$name (set_color normal)
            switch $name
                case flags
                    set on_$name (set_color --bold blue)
                case branch stagedstate
                    set on_$name (set_color green)
                case '*'
                    set on_$name (set_color red)
            end
        end
        set -l setting __fish_git_prompt_color_$name
        if test -n "$$setting"
            set on_$name "$(set_color $$setting)"
            set off_$name (set_color normal)
        end
        set setting __fish_git_prompt_color_{$name}_done
        set -q $setting; and _ptrans_approximated "\$$setting is left out"
    end
    set -q __fish_git_prompt_status_order; and _ptrans_approximated '$__fish_git_prompt_status_order is left out'
    contains -- svn $__fish_git_prompt_showupstream; and _ptrans_approximated "the branch is compared with its upstream in git, not in svn"

    set -l branch
    set -l action
    if test -d "$folder/rebase-merge"
        read branch <"$folder/rebase-merge/head-name"
        read -l step <"$folder/rebase-merge/msgnum"
        read -l steps <"$folder/rebase-merge/end"
        test -f "$folder/rebase-merge/interactive"; and set action "|REBASE-i $step/$steps"; or set action "|REBASE-m $step/$steps"
    else if test -d "$folder/rebase-apply"
        read -l step <"$folder/rebase-apply/next"
        read -l steps <"$folder/rebase-apply/last"
        set action "|AM $step/$steps"
        if test -f "$folder/rebase-apply/rebasing"
            read branch <"$folder/rebase-apply/head-name"
            set action "|REBASE $step/$steps"
        end
    else if test -f "$folder/MERGE_HEAD"
        set action '|MERGING'
    else if test -f "$folder/CHERRY_PICK_HEAD"
        set action '|CHERRY-PICKING'
    else if test -f "$folder/REVERT_HEAD"
        set action '|REVERTING'
    else if test -f "$folder/BISECT_LOG"
        set action '|BISECTING'
    end

    set -l colour $on_branch
    set -l colour_end $off_branch
    set -l is_detached
    if test -z "$branch"; and not set branch (git symbolic-ref HEAD 2>/dev/null)
        switch "$__fish_git_prompt_describe_style"
            case contains
                set branch (git describe --contains HEAD 2>/dev/null)
            case branch
                set branch (git describe --contains --all HEAD 2>/dev/null)
            case describe
                set branch (git describe HEAD 2>/dev/null)
            case '*'
                set branch (git describe --tags --exact-match HEAD 2>/dev/null)
        end
        test -z "$branch"; and set branch (git rev-parse HEAD | string sub -l 8)
        set branch "($branch)"
        set is_detached 1
        if test -n "$has_hints"
            set colour $on_branch_detached
            set colour_end $off_branch_detached
        end
    end
    set branch (string replace -r '^refs/heads/' '' -- "$branch")
    set -l bare
    if test "$facts[3]" = true
        set bare "$on_bare"BARE:"$off_bare"
    else if test "$facts[2]" = true
        set branch GIT_DIR!
    end
    if test -n "$__fish_git_prompt_shorten_branch_len"
        set -l ellipsis …
        set -q __fish_git_prompt_shorten_branch_char_suffix; and set ellipsis "$__fish_git_prompt_shorten_branch_char_suffix"
        set branch (string shorten -m $__fish_git_prompt_shorten_branch_len -c $ellipsis -- $branch)
    end

    set -l flags ''
    set -l counts ''
    set -l upstream ''
    if test "$facts[4]" = true
        if test -n "$is_informative$shows_changes$shows_untracked"
            set -l files no
            test -n "$shows_untracked"; and set files normal
            set -f staged 0
            set -f changed 0
            set -f unmerged 0
            set -f untracked 0
            for line in (git -c core.fsmonitor= status --porcelain --untracked-files=$files 2>/dev/null)
                string match -q '\?\?*' -- $line; and set untracked (math $untracked + 1)
                string match -q 'UU*' -- $line; and set unmerged (math $unmerged + 1)
                if test -n "$is_fish_3"
                    string match -qr '^[ACDMR]' -- $line; and set staged (math $staged + 1)
                    string match -qr '^.[ACDMR]' -- $line; and set changed (math $changed + 1)
                else if test -n "$is_informative"
                    string match -qr '^[ACDMRT]' -- $line; and set staged (math $staged + 1)
                    string match -qr '^.[ACDMRT]' -- $line; and set changed (math $changed + 1)
                else
                    string match -qr '^[ACDMRTU]' -- $line; and set staged (math $staged + 1)
                    string match -qr '^.[ACDMRTU]' -- $line; and set changed (math $changed + 1)
                end
            end
        end
        if test -n "$is_informative"
            if test $staged -gt 0
                set -q __fish_git_prompt_hide_stagedstate; and set staged ''
                set counts "$counts$on_stagedstate$sign_stagedstate$staged$off_stagedstate"
            end
            if test $unmerged -gt 0
                set -q __fish_git_prompt_hide_invalidstate; and set unmerged ''
                set counts "$counts$on_invalidstate$sign_invalidstate$unmerged$off_invalidstate"
            end
            if test $changed -gt 0
                set -q __fish_git_prompt_hide_dirtystate; and set changed ''
                set counts "$counts$on_dirtystate$sign_dirtystate$changed$off_dirtystate"
            end
            if test -n "$shows_untracked"; and test $untracked -gt 0
                set -q __fish_git_prompt_hide_untrackedfiles; and set untracked ''
                set counts "$counts$on_untrackedfiles$sign_untrackedfiles$untracked$off_untrackedfiles"
            end
            if test -n "$shows_stash"; and set -l stashes (git rev-list --walk-reflogs --count refs/stash 2>/dev/null)
                set -q __fish_git_prompt_hide_stashstate; and set stashes ''
                set counts "$counts$on_stashstate$sign_stashstate$stashes$off_stashstate"
            end
            test -z "$counts" -a -n "$sign_cleanstate"; and set counts "$on_cleanstate$sign_cleanstate$off_cleanstate"
            test -n "$counts"; and set counts "$on$sign_stateseparator$off$counts"
        else
            if test -n "$shows_changes"
                test $staged -gt 0; and set flags "$flags$on_stagedstate$sign_stagedstate$off_stagedstate"
                test $changed -gt 0; and set flags "$flags$on_dirtystate$sign_dirtystate$off_dirtystate"
            end
            if test -n "$shows_untracked"; and test $untracked -gt 0
                set flags "$flags$on_untrackedfiles$sign_untrackedfiles$off_untrackedfiles"
            end
            if test -n "$shows_stash"; and git rev-parse --verify --quiet refs/stash >/dev/null
                set flags "$flags$on_stashstate$sign_stashstate$off_stashstate"
            end
            if test -n "$has_hints" -a -n "$shows_changes$shows_untracked" -a -z "$is_detached"
                test -n "$shows_changes"; or set changed 0
                test -n "$shows_changes"; or set staged 0
                if set -q __fish_git_prompt_color_branch_dirty[1]; and test (math $changed + $untracked) -gt 0
                    set colour "$(set_color $__fish_git_prompt_color_branch_dirty)"
                    set colour_end ''
                else if set -q __fish_git_prompt_color_branch_staged[1]; and test $staged -gt 0
                    set colour "$(set_color $__fish_git_prompt_color_branch_staged)"
                    set colour_end ''
                end
            end
        end

        set -l style
        set -q __fish_git_prompt_showupstream[1]; and set style auto
        test -n "$is_informative"; and set style informative
        contains -- git $__fish_git_prompt_showupstream; and set style auto
        contains -- informative $__fish_git_prompt_showupstream; and set style informative
        contains -- verbose $__fish_git_prompt_showupstream; and set style verbose
        contains -- none $__fish_git_prompt_showupstream; and set style
        if test -n "$style"; and set -l distance (git rev-list --count --left-right '@{upstream}...HEAD' 2>/dev/null)
            set -l behind (string replace -r '\t.*' '' -- $distance)
            set -l ahead (string replace -r '.*\t' '' -- $distance)
            test $style = verbose; and not set -q __fish_git_prompt_char_upstream_prefix; and set sign_upstream_prefix ' '
            if test $style = informative
                test "$ahead" != 0; and set upstream "$sign_upstream_ahead$ahead"
                test "$behind" != 0; and set upstream "$upstream$sign_upstream_behind$behind"
            else if test "$ahead$behind" = 00
                set upstream $sign_upstream_equal
            else if test "$behind" = 0
                set upstream $sign_upstream_ahead
                test $style = verbose; and set upstream "$upstream$ahead"
            else if test "$ahead" = 0
                set upstream $sign_upstream_behind
                test $style = verbose; and set upstream "$upstream$behind"
            else
                set upstream $sign_upstream_diverged
                test $style = verbose; and set upstream "$upstream$ahead-$behind"
            end
            if test $style = verbose; and contains -- name $__fish_git_prompt_showupstream
                set upstream "$upstream  $(git rev-parse --abbrev-ref '@{upstream}' 2>/dev/null)"
            end
            if test -n "$on_upstream$sign_upstream_prefix"; and test -n "$upstream"
                set upstream "$on_upstream$sign_upstream_prefix$upstream$off_upstream"
            end
        end
    end
    set -l clean ''
    if test -n "$__fish_git_prompt_char_cleanstate" -a -z "$is_informative"; and test -z "$flags"
        set clean "$on_cleanstate$sign_cleanstate$off_cleanstate"
    end
    if test -n "$is_fish_3"
        test -n "$flags"; and set flags "$on$sign_stateseparator$off$flags"
    else if test -n "$flags$bare$upstream"
        set flags "$on$sign_stateseparator$off$flags"
    end
    test -n "$on_merging"; and test -n "$action"; and set action "$on_merging$action$off_merging"

    set -l template ' (%s)'
    test -n "$format"; and set template $format
    echo -n $on_prefix
    printf $template "$off_prefix$bare$colour$branch$colour_end$clean$flags$action$upstream$counts$on_suffix"
    echo -n $off_suffix
end
