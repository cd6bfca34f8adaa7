# What the shared segments need and each shell spells in its own way.

# Adds to the prompt as printf does. Control characters in the values become question marks.
function _ptrans_put -a format
    set -l values $argv[2..]
    set -q values[1]; and string match -qr -- '[[:cntrl:]]' "$values"; and set values (string replace -ra -- '[[:cntrl:]]' '?' $values)
    printf $format $values | read -lz piece
    set -g _ptrans_out "$_ptrans_out$piece"
    true
end

# Whether a line of git's report starts with one of these patterns.
function _ptrans_reports
    set -g _ptrans_rest
    test -n "$_ptrans_report"; or return
    for start in (string replace -ra -- '(?<!\\\\)\?' . $argv | string replace + '\+')
        string match -qra -- "(?m)^$start(?<rests>.*)" "$_ptrans_report"; and set -a _ptrans_rest $rests
    end
    set -g _ptrans_count (count $_ptrans_rest)  # for count
    set -q _ptrans_rest[1]
end

# Finds the regular expression $argv[2] in the text $argv[1], and keeps its first groups.
function _ptrans_find -a text pattern
    set -l groups (string split \x1f -- "$(string replace -rf -- "(?s)^.*?(?:$pattern)()()()().*" \
        '$1\x1f$2\x1f$3\x1f$4\x1f' "$text")")
    set -g _ptrans_found "$groups[1]"
    set -q groups[2]; or return
    set -g _ptrans_found2 $groups[2]  # for found2
    set -g _ptrans_found3 $groups[3]  # for found3
    set -g _ptrans_found4 $groups[4]  # for found4
end

# Reads the first of these files that there is.
function _ptrans_file
    set -g _ptrans_text ''
    path is -f -- $argv ''; or return
    for file in $argv
        test -f $file -a -r $file; or continue
        set -g _ptrans_text "$(string collect <$file)"
        return 0
    end
    return 1
end

# Finds the files whose path has this start and this end, and counts them.
function _ptrans_list -a start finish
    set -g _ptrans_names $start*$finish
    set -g _ptrans_listed (count $_ptrans_names)
end

# Lists the folder's files, folders/ and *.extensions, and finds whether _ptrans_has was ever asked about one of them.
function _ptrans_look_around
    set -l names * .*
    set -q _ptrans_pattern[1]; and test "$PWD $names" = "$_ptrans_seen"; and return
    set -g _ptrans_seen "$PWD $names"
    set -l files (path filter -f -- $names '')
    set -l dotted (string match -r -- '^[^.].*\..*' $files '')
    set -g _ptrans_here $files (path filter -d -- $names '')/ '*'(path extension -- $dotted '') \
        (string replace -rf -- '^[^.]*(\..*\..*)' '*$1' $dotted '')
    set -g _ptrans_listing "/$(string join / -- $dotted '')"  # for listing
    set -g _ptrans_may_be_project 1
    set -q _ptrans_signs[1]; or return
    set -q _ptrans_pattern[1]; or set _ptrans_pattern (string escape --style=regex -- $_ptrans_signs | string join '|')
    string match -qr -- "^(?:$_ptrans_pattern)\$" $_ptrans_here ''; or set _ptrans_may_be_project ''
end

set -g _ptrans_signs

set -g _ptrans_pattern

# Whether the folder has one of these signs.
function _ptrans_has
    set -q _ptrans_pattern[1]; or set -a _ptrans_signs $argv
    for sign in $argv
        contains -- $sign $_ptrans_here; and return 0
    end
    return 1
end

# Runs a command, unless that was done under this key. It fails if the command gave no answer.
function _ptrans_ask -a key line
    if not contains -- "$key $line" $_ptrans_keys
        set -l words (string split ' ' -- $line)
        set -l answer ''
        command -q $words[1]; and set answer "$(command $words 2>&1 </dev/null)"; or set answer ''
        set -ga _ptrans_keys "$key $line"
        set -ga _ptrans_answers $answer
    end
    set -g _ptrans_answer $_ptrans_answers[(contains -i -- "$key $line" $_ptrans_keys)]
    test -n "$_ptrans_answer"
end

# Hands a text to the program that the other arguments start, and keeps its answer.
function _ptrans_run -a text program
    command -q $program; and set -g _ptrans_answer "$(printf '%s\n' $text | command $argv[2..] 2>/dev/null)"
end

# Repeats a text, and cuts it at so many characters.
function _ptrans_repeat -a text count
    set -g _ptrans_repeated "$(string repeat -m $count -- $text)"
    true
end

# Counts the columns that the last line of a text takes.
function _ptrans_measure -a text
    set -g _ptrans_columns (string replace -ra -- '.*\n|\e\[[0-9;]*m|\x04|\x{fe0f}' '' "$text" | string length -V)
end

# Spells the time in a format, in a time zone if there is one.
function _ptrans_clock -a format zone
    test -n "$zone"; and set -fx TZ $zone
    set -g _ptrans_time "$(date "+$format")"
end

# Finds the value of a variable, if it is in the environment.
function _ptrans_exported -a name
    set -g _ptrans_value "$$name"
    set -qx $name
end

set -g _ptrans_host $hostname

function _ptrans_has_stopped_job
    jobs | string match -qr '\tstopped\t'
end
