# What prompt escapes show, where fish has no command for it.

set -g _ptrans_tty (tty | string replace /dev/ '')

set -g _ptrans_gid (id -g)

set -q _ptrans_shell_start; or set -g _ptrans_shell_start (date +%s)

set -q _ptrans_commands; or set -g _ptrans_commands 1
function _ptrans_count_command --on-event fish_postexec
    set -g _ptrans_commands (math $_ptrans_commands + 1)
end

# It is drawn by lot, so that no folder's name or typed line has it.
set -q _ptrans_mark; or set -g _ptrans_mark (random 100000000000000 999999999999999)

# Holds a place in a text for what the function _ptrans_part_NAME prints when that text is shown.
function _ptrans_later
    echo -n $_ptrans_mark'<'$argv[1]
    echo -ns $_ptrans_mark,$argv[2..] $_ptrans_mark'>'
end

# Prints a text with its places filled, the innermost first.
function _ptrans_filled -a text
    while set -l outer (string split -m1 -- $_ptrans_mark'>' $text)
        set -l inner (string split -r -m1 -- $_ptrans_mark'<' $outer[1])
        set -l place (string split -- $_ptrans_mark, $inner[2])
        set text $inner[1](_ptrans_part_$place[1] $place[2..] | string collect -aN)$outer[2]
    end
    echo -n -- $text
end

# Sets a colour by its name, number or #rrggbb. The layer is 3 for the text and 4 for the background.
function _ptrans_colour -a layer name
    set -l names black red green yellow blue magenta cyan white
    set -l index (contains -i -- "$(string match -er -- "^$(string escape --style=regex -- $name)" $names)[1]" $names) && set name (math $index - 1)
    if string match -qr '^0*(1[0-5]|\d)$' -- $name
        printf '\e[%sm' (math "$layer * 10 + $name + 52 * floor($name / 8)")
    else if string match -qr '^\d+$' -- $name; and test $name -lt 256
        printf '\e[%s8;5;%sm' $layer $name
    else if string match -qr '^#([[:xdigit:]]{3}){1,2}$' -- $name
        set name (string replace -r '^#(.)(.)(.)$' '$1$1$2$2$3$3' $name)
        printf '\e[%s8;2;%d;%d;%dm' $layer 0x(string match -ar '\w\w' $name)
    else
        printf '\e[%s9m' $layer
    end
end

# The last `count` parts of a path, with ... for the rest where that is shorter.
function _ptrans_trimmed -a count path
    if string match -qr '^0*[1-9]\d{0,2}$' -- $count
        and string match -qr -- "^(?<home>~/)?+(?<rest>.*)(?<kept>(?:/[^/]+){$count})\$" $path
        and test (string escape --style=url -- $rest | string replace -ar %.. x | string length) -gt 3
        set path "$home...$kept"
    end
    echo $path
end

# The last `count` parts of a path, behind the number of those that are left out.
function _ptrans_counted -a count path
    set -l parts (string split / $path)
    set -l skipped (math (count $parts) - 1 - $count)
    if test $skipped -gt 0
        set -l kept (string join / -- $parts[(math $skipped + 2)..])
        test $skipped -gt 9; and set skipped 9+
        set path "$parts[1]/<$skipped>$kept"
    end
    echo $path
end

# The column in which the text ends.
function _ptrans_column
    set -l widths (string length -V -- "$(string join '' -- $argv .)")
    math "($widths[-1] - 1) % $COLUMNS"
end

# Parts text into characters and control sequences.
function _ptrans_cells
    string match -ar -- '\e\(B\e\[m|\e\[[ -?]*[@-~]|\e\].*?(?:\a|\e\\\\)|\e\(B|.' $argv
end

# Cuts text at the left, so that it takes `width` columns with the marker.
function _ptrans_keep_end -a width marker text
    set width (string match -r '\d+' -- $width || echo 0)
    set -l excess (math (string length -V -- $text)[-1] - $width)
    if test $width -eq 0 -o $excess -le 0
        echo -n -- $text
        return
    end
    echo -n -- $marker
    test (string length -V -- $marker) -lt $width; or return
    set excess (math $excess + (string length -V -- $marker))
    set -l cells (string match -ar . -- $text)  # for no-styles
    set -l cells (_ptrans_cells $text)  # for styles
    for cell in $cells
        test $excess -le 0; and echo -n -- $cell; and continue
        string match -q \e'*' -- $cell; and echo -n $cell  # for styles
        set excess (math $excess - (string length -V -- $cell))
    end
end

# Cuts text at the right, so that it takes `width` columns with the marker. A wide character may stick out.
function _ptrans_keep_start -a width marker text
    set width (string match -r '\d+' -- $width || echo 0)
    if test $width -eq 0 -o (string length -V -- $text)[-1] -le $width
        echo -n -- $text
        return
    end
    set -l room (math $width - (string length -V -- $marker))
    test $room -le 0; and echo -n -- $marker; and return
    set -l cells (string match -ar . -- $text)  # for no-styles
    set -l cells (_ptrans_cells $text)  # for styles
    while test $room -gt 0
        echo -n -- $cells[1]
        set room (math $room - (string length -V -- $cells[1]))
        set -e cells[1]
    end
    echo -n -- $marker
    # Colours in the rest still count, but for one whose first bytes the marker is written over.  # for styles
    set -l sequences (string match -- \e'*' $cells)  # for styles
    set -l before "$(string join '' -- $cells | string replace -r '\e.*' '')"  # for styles
    set -l bytes (string escape --style=url -- $before $marker |  # for styles
        string replace -ar '%(8[3-9A-F]|9.|A[0-2])' xx | string replace -ar %.. x | string length)  # for styles
    test $bytes[1] -lt $bytes[2]; and set -e sequences[1]  # for styles
    echo -ns $sequences  # for styles
end

# The path, shortened by the named folder that saves the most.
function _ptrans_named_folder -a path
    set -l shown (prompt_pwd -d 0 $path)
    for entry in $_ptrans_folders
        set -l pair (string split -m 1 = -- $entry)
        set -l named (string replace -rf -- "^$(string trim -rc / -- $pair[2] | string escape --style=regex)(?=/|\$)" "~$pair[1]" $path)
        or continue
        test (string length $named) -lt (string length $shown); and set shown $named
        test $shown = $path -a (string length $named) -eq (string length $path); and set shown $named
    end
    echo $shown
end
