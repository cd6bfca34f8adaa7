# The place of the first argument among the others.
function _ptrans_index_of -a wanted
    set -l place 0
    for each in $argv[2..]
        set place (math $place + 1)
        if test "$each" = "$wanted"
            echo $place
            return
        end
    end
end
