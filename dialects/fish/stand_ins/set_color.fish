# The control sequence for colours that are not known until a prompt is drawn, in the words of fish's set_color.
function _ptrans_set_color
    set -l modes ''
    set -l front ''
    set -l back ''
    set -l layer 3
    for word in $argv
        set -l code ''
        switch $word
            case -o --bold
                set modes "$modes;1"
            case -d --dim
                set modes "$modes;2"
            case -i --italics
                set modes "$modes;3"
            case -u --underline
                set modes "$modes;4"
            case -r --reverse
                set modes "$modes;7"
            case -b --background
                set layer 4
                continue
            case -s --strikethrough
                set modes "$modes;9"
            case normal reset --reset
                if string match -q '3.*' $version
                    set modes "$modes;0"
                else
                    test $layer = 4; and set code ';49'; or set modes ";0$modes"
                end
            case '--background=*'
                set layer 4
                set code (_ptrans_colour_code 4 (string replace -r '.*=' '' -- $word))
            case '*'
                set code (_ptrans_colour_code $layer $word)
        end
        test $layer = 4; and set back "$code"
        test $layer = 3 -a -z "$front"; and set front "$code"
        set layer 3
    end
    set -l codes (string sub -s 2 -- "$modes$front$back")
    test -n "$codes"; and echo -n \e"[$codes"m
end

function _ptrans_colour_code -a layer name
    set -l number -1
    set -l plain (string lower -- $name | string replace brown yellow | string replace purple magenta)
    set plain (string replace brgrey brblack -- $plain | string replace grey white)
    for known in black red green yellow blue magenta cyan white
        set number (math $number + 1)
        test $plain = $known; and echo -n ";$layer$number"
        test $plain = br$known; and echo -n ";$(math $layer + 6)$number"
    end
    set -l hex (string replace -r '^#' '' -- $plain)
    if string match -qr '^[0-9a-f]{3}$' -- $hex
        set -l one (string sub -l 1 -- $hex)
        set -l two (string sub -s 2 -l 1 -- $hex)
        set -l three (string sub -s 3 -- $hex)
        set hex $one$one$two$two$three$three
    end
    string match -qr '^[0-9a-f]{6}$' -- $hex; or return
    set -l rgb (printf %d 0x$hex)
    set -l parts (math -s0 $rgb / 65536) (math -s0 $rgb % 65536 / 256) (math $rgb % 256)
    set -l depth "$COLORTERM"
    if not string match -qr '^3\.|^4\.0\.' $version
        test -z "$depth" -a "$TERM_PROGRAM" != Apple_Terminal; and set depth 24bit
        test -n "$STY"; and set depth ''
    end
    if contains -- "$depth" truecolor 24bit
        echo -n ";$layer""8;2;$parts[1];$parts[2];$parts[3]"
        return
    end
    # The nearest of 256 colours is in their cube, or among their greys.
    set -l grey (math -s0 "($parts[1] + $parts[2] + $parts[3] - 9) / 30")
    test $grey -gt 23; and set grey 23
    set -l cube 0
    set -l advantage 0
    for part in $parts
        set -l step (math -s0 "($part - 35) / 40")
        test $part -ge 48 -a $step -eq 0; and set step 1
        set cube (math "6 * $cube + $step")
        set -l from_grey (math "$part - 8 - 10 * $grey")
        set -l from_cube (math "$part - min($step, 1) * 55 - 40 * $step")
        set advantage (math "$advantage + $from_grey ^ 2 - $from_cube ^ 2")
    end
    test $advantage -gt 0; and echo -n ";$layer""8;5;$(math 16 + $cube)"; or echo -n ";$layer""8;5;$(math 232 + $grey)"
end
