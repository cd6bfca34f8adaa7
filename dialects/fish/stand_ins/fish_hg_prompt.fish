# Mercurial's branch, and its bookmark.
function fish_hg_prompt
    set -q fish_prompt_hg_show_informative_status
    and _ptrans_approximated "of a Mercurial repository, only the branch is shown"
    set -l root (fish_print_hg_root); or return 1
    set -l branch default
    test -s "$root/branch"; and read branch <"$root/branch"
    if test -s "$root/bookmarks.current"
        read -l bookmark <"$root/bookmarks.current"
        set branch "$branch|$bookmark"
    end
    echo -n " ($branch)"
end
