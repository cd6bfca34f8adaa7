function fish_print_hg_root
    command -q hg; or return 1
    set -l folder "$PWD"
    while test -n "$folder"
        if test -f "$folder/.hg/dirstate"
            echo $folder/.hg
            return 0
        end
        set folder (string replace -r '/[^/]*$' '' -- $folder)
    end
    return 1
end
