# A text, cut at its start to so many columns.
function _ptrans_shorten_left -a text columns mark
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
        set text (string replace -r '^.' '' -- $text)
    end
    echo $mark$text
end
