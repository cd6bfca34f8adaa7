# A text, cut to so many columns.
function _ptrans_shorten -a text columns mark side
    if test $columns -le 0; or test (string length -V -- $text) -le $columns
        echo $text
        return
    end
    set -l room (math $columns - (string length -V -- $mark))
    if test $room -lt 0
        set room $columns
        set mark ''
    end
    while test (string length -V -- $text) -gt $room
        if test $side = left
            set text (string replace -r '^.' '' -- $text)
        else
            set text (string replace -r '.$' '' -- $text)
        end
    end
    test $side = left; and echo $mark$text; or echo $text$mark
end
