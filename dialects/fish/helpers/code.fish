# What the user's code needs beyond fish's builtins. A table is a list of keys and values in turn.

# Ends with the given status.
function _ptrans_return
    return $argv[1]
end

# Runs a command if there is one. fish would complain about a missing one even where errors are hidden.
function _ptrans_if_there --no-scope-shadowing
    type -q -- $argv[1] || return 127
    $argv
end

# Runs a command, and then goes back to the folder.
function _ptrans_coming_back --no-scope-shadowing
    set -l _ptrans_here $PWD
    $argv
    set -l _ptrans_result $status
    builtin cd $_ptrans_here
    return $_ptrans_result
end

# Hands each argument to a command substitution whole, with any newlines in it.
function _ptrans_items
    string split -- \x1f $argv
    true
end

# The same for those that are not empty.
function _ptrans_unless_empty
    string split -n -- \x1f $argv
end

# Hands its input to a command substitution as one value, without just the last newline.
function _ptrans_keeping_newlines
    read -lz text
    string split -r -m1 -f1 -- \n "$text"
end

# A regular expression for what ends a field, where `signs` are the characters of IFS.
function _ptrans_field_end --argument-names signs
    set -l sign "[$(string escape --style=url -- $signs | string replace -a % '\x' | string replace -a -- - '\-')]"
    test -z "$signs" && echo '(?!)' || echo "(?:(?=\s)$sign)*(?!\s)$sign(?:(?=\s)$sign)*|(?:(?=\s)$sign)+"
end

# Splits strings at the characters of `signs`.
function _ptrans_fields --argument-names signs
    set -l ending (_ptrans_field_end $signs)
    for text in $argv[2..]
        set text "$(string replace -r -- "^(?=\s)(?:$ending)(?<=\s)" '' $text)"
        set -l fields (string split -- \x1f "$(string replace -ra -- $ending \x1f $text)")
        test -z "$fields[-1]" && set -e fields[-1]
        _ptrans_items $fields
    end
end

# The numbers from `first` to `last`, up or down.
function _ptrans_range --argument-names first last
    set -l step (test $first -le $last && echo 1 || echo -1)
    echo $first
    while test $first -ne $last
        set first (math $first + $step)
        echo $first
    end
end

# The indexes of the arguments, from 0.
function _ptrans_indexes
    set -q argv[1] && _ptrans_range 0 (math (count $argv) - 1)
end

# fish's index for one that counts from `first`. There is no element 0.
function _ptrans_index --argument-names index first
    test $index -ge 0 && set index (math $index + 1 - $first)
    test $index -ne 0 && echo $index || echo 1000000
end

# The elements `first` to `last` of the other arguments. Both may count from the end.
function _ptrans_elements --argument-names first last
    set -e argv[1..2]
    test $first -lt 0 && set first (math (count $argv) + $first + 1)
    test $last -lt 0 && set last (math (count $argv) + $last + 1)
    test $first -eq 0 && set first 1
    test $first -gt 0 -a $first -le $last && _ptrans_items $argv[$first..$last]
end

# The characters `first` to `last` of a text. Both may count from the end.
function _ptrans_characters --argument-names first last text
    set -l length (string length -- $text)
    test $first -lt 0 && set first (math $length + $first + 1)
    test $last -lt 0 && set last (math $length + $last + 1)
    test $first -lt 1 && set first 1
    test $first -le $last && string sub -s $first -e $last -- $text || echo
end

# `length` of the other arguments, or all, behind the first `offset`. Both may count from the end.
function _ptrans_sublist --argument-names offset length
    set -e argv[1..2]
    test $offset -lt 0 && set offset (math (count $argv) + $offset)
    test $offset -lt 0 && set offset 0  # for offset-cut-to-fit
    test $offset -lt 0 && return  # for no-offset-cut-to-fit
    test -z $length && set length (count $argv)
    test $length -lt 0 && set length (math (count $argv) + $length - $offset)
    test $length -gt 0 && _ptrans_items $argv[(math $offset + 1)..(math $offset + $length)]
end

# The same for the characters of a text.
function _ptrans_substring --argument-names offset length text
    string join -- '' '' (_ptrans_sublist $offset $length (string split -- '' $text))
end

# Where the match of `regex` ends in a text, plus 1. `how` is i for the first place or I for the last.
function _ptrans_place --argument-names regex text how
    set -l found (string match -rn -- $regex $text)
    and math (string split -f2 ' ' $found[1]) + 1
    or test $how = I && echo 0 || math (string length -- $text) + 1
end

# The index of the first (i) or last (I) of the other arguments that matches `regex`.
function _ptrans_position --argument-names how regex
    set -l index 0
    set -l found 0
    for item in $argv[3..]
        set index (math $index + 1)
        string match -qr -- $regex $item && set found $index && test $how = i && break
    end
    test $found = 0 -a $how = i && math $index + 1 || echo $found
end

# The value of `key` in the table that follows.
function _ptrans_lookup --argument-names key
    set -e argv[1]
    while set -l at (contains -i -- $key $argv)
        if test (math $at % 2) = 1
            printf '%s\n' $argv[(math $at + 1)]
            return
        end
        set -e argv[1..$at]
    end
    return 1
end

# The table that follows, without `key`.
function _ptrans_without --argument-names key
    set -e argv[1]
    while set -q argv[1]
        test $argv[1] != $key && _ptrans_items $argv[1..2]
        set -e argv[1..2]
    end
end

# A table in which each key has the last of its values.
function _ptrans_merged
    set -l table
    while set -q argv[2]
        set table (_ptrans_without $argv[1] $table) $argv[1..2]
        set -e argv[1..2]
    end
    _ptrans_items $table
end

# The first, third, fifth … argument.
function _ptrans_every_other
    while set -q argv[1]
        _ptrans_items $argv[1]
        set argv $argv[3..]
    end
end

function _ptrans_unique
    set -l seen
    for item in $argv
        contains -- $item $seen || set -a seen $item
    end
    _ptrans_items $seen
end

function _ptrans_sorts_before
    test $argv[1] != $argv[2] && printf '%s\n' $argv | sort -c 2>/dev/null
end

# Changes the first letter of each text to `case`, which is upper or lower.
function _ptrans_first_letter --argument-names case
    for text in $argv[2..]
        printf '%s%s\n' "$(string sub -l 1 -- $text | string $case)" "$(string sub -s 2 -- $text)"
    end
end

function _ptrans_capitalize
    for text in $argv
        set -l words (string match -ra -- '[\p{L}\d]+|[^\p{L}\d]+' (string lower -- $text))
        string join -- '' '' (_ptrans_first_letter upper $words)
    end
end

# Pads or cuts each text on one `side` (l or r) to `width` characters, with `fill` repeated and `nearest` once.
function _ptrans_pad --argument-names side width fill nearest
    set width (math "abs($width)")
    test -z $fill && set fill ' '
    set -l padding "$(string repeat -n $width -- $fill)"
    for text in $argv[5..]
        if test $width -eq 0
            printf '%s\n' $text
        else if test $side = l
            string sub -s -$width -- $padding$nearest$text
        else
            string sub -l $width -- $text$nearest$padding
        end
    end
end

function _ptrans_with_tilde
    string replace -r -- "^$(string escape --style=regex -- $HOME)(?=/|\$)" '~' $argv
end

# As zsh's flag (D): special characters get a backslash.
function _ptrans_as_typed
    _ptrans_with_tilde $argv | string replace -ar -- '[][ #$^*()|{}`<>?;&\'"\\\\]' '\\\\$0'
end

function _ptrans_absolute
    for name in $argv
        string match -q -- '/*' $name && path normalize -- $name || path normalize -- $PWD/$name
    end
end

# The regular expression for a pattern of the old shell.
function _ptrans_regex
    for piece in (string match -ra -- '\\\\.|\[[!^]?\]?(?:\[:\w+:\]|[^]])*\]|[?*+@]\(|.' $argv[1])
        switch $piece
            case '(' '@('  # for bare-groups
                printf '(?:'  # for bare-groups
            case ')' '|'  # for bare-groups
                printf %s $piece  # for bare-groups
            case '[*]'
                printf %s (string replace -r -- '^\[!' '[^' $piece)
            case '*'
                test $piece = '*' && printf '.*' && continue
                test $piece = '?' && printf . && continue
                printf %s (string escape --style=regex -- (string replace -r -- '^\\\\(.)' '$1' $piece))
        end
    end
end

# The match of `regex` in a text, and then that of each group. `string match` leaves out groups that took no part.
function _ptrans_groups --argument-names regex text
    set -l wanted '${1}'
    for bracket in (string match -ra -- '\\\\.|\[\^?\]?(?:\[:\w+:\]|[^]])*\]|\(\??' $regex)
        test $bracket = '(' && set -a wanted '${'(math (count $wanted) + 1)'}'
    end
    set -l found "$(string replace -rf -- "\A(?s:.*?)($regex)(?s:.*)" (string join \x1f $wanted '') $text)"
    and _ptrans_items (string split -- \x1f $found)[..-2]
end

# Sets MATCH and match, if `regex` is found in a text.
function _ptrans_matches --no-scope-shadowing
    set -l _ptrans_found (_ptrans_groups $argv) || return
    set MATCH $_ptrans_found[1]
    set match $_ptrans_found[2..]
end

# echo that reads backslashes, with `between` for its blanks and `ending` for its newline.
function _ptrans_echo --argument-names between ending
    set -l text "$(string join -- $between $argv[3..] | string replace -a -- '\E' '\e'; echo .)"
    printf %b (string replace -r -- '\n?\.$' '' $text | _ptrans_keeping_newlines)$ending
end

# Reads a line into variables: a word into each, and the rest into the last.
function _ptrans_read --no-scope-shadowing
    read -l _ptrans_rest
    set -l _ptrans_result $status
    for _ptrans_name in $argv[..-2]
        set $_ptrans_name "$(string match -r -- '\S+' $_ptrans_rest)"
        set _ptrans_rest (string replace -r -- '^\s*\S*' '' $_ptrans_rest)
    end
    set $argv[-1] "$(string trim -- $_ptrans_rest)"
    return $_ptrans_result
end

# The same with options for `read`, and other separators. The fields go to `each` variable, or `all` to one.
function _ptrans_read_with --no-scope-shadowing
    read -l (string split -n -- ' ' $argv[1]) _ptrans_rest
    set -l _ptrans_result $status
    if test $argv[3] = all
        set $argv[4] (_ptrans_fields $argv[2] $_ptrans_rest)
        return $_ptrans_result
    end
    set -l _ptrans_end (_ptrans_field_end $argv[2])
    set -l _ptrans_blanks "$(string replace -ra -- '[^\s\x1f]' '' $argv[2]\x1f)"  # the last one keeps a newline
    set _ptrans_rest "$(string trim -c $_ptrans_blanks -- $_ptrans_rest)"
    for _ptrans_name in $argv[4..-2]
        set -l _ptrans_parts (string split -- \x1f "$(string replace -r -- $_ptrans_end \x1f $_ptrans_rest)")
        set $_ptrans_name $_ptrans_parts[1]
        set _ptrans_rest "$_ptrans_parts[2]"
    end
    set $argv[-1] $_ptrans_rest
    return $_ptrans_result
end

# Reads all lines into the named variable.
function _ptrans_read_lines --no-scope-shadowing
    set $argv[1]
    while read -l _ptrans_line
        set -a $argv[1] $_ptrans_line
    end
    true
end

# Sets the variables that a file such as /etc/os-release has.
function _ptrans_read_settings
    while read -l -d = name value
        string match -qr -- '^[A-Z_]+$' $name && set -g $name (string trim -c '"\'' -- $value)
    end <$argv[1]
    true
end

# Prints the value of a style, from the most specific pattern that matches the context.
function _ptrans_style --argument-names context style
    set -l best -1
    for entry in $_ptrans_styles
        set -l fields (string split -- \x1f $entry)
        test $fields[2] = $style && string match -qr -- "^$(_ptrans_regex $fields[1])\$" $context || continue
        set -l parts (string split -- : $fields[1])
        set -l weight (math (count $parts) x 100 + (count (string match -rv -- '^\*$' $parts) (string match -rv -- '[*?(]' $parts)))
        test $weight -gt $best && set best $weight && set -f values $fields[3..]
    end
    test $best -ge 0 && echo -- $values
end

# Whether a style is true, or one of the further arguments. With -T, one that is not set is true.
function _ptrans_style_is --argument-names option context style
    set -l value (_ptrans_style $context $style) || test $option = -T || return 2
    set -q argv[4] || set -a argv true yes on 1
    not set -q value[1] || contains -- $value $argv[4..]
end

# Whether the version `have` is `want` or later.
function _ptrans_is_at_least --argument-names want have
    set have (string match -ra -- '\d+' $have) 0 0 0
    for number in (string match -ra -- '\d+' $want)
        test $have[1] -gt $number && return 0
        test $have[1] -lt $number && return 1
        set -e have[1]
    end
    return 0
end

# The time `seconds` in a format, with the date of GNU or of BSD.
function _ptrans_date --argument-names seconds format
    date -d @$seconds $format 2>/dev/null || date -r $seconds $format
end

# The process ids of the jobs that are running, or stopped.
function _ptrans_job_groups --argument-names state
    jobs | string replace -rf -- "^\d+\t(\d+)\t(?:[^\t]*%\t)?$state\t.*" '$1'
end

# Says what each name stands for, in the `form` of the old shell's command.
function _ptrans_describe --argument-names form
    set -l result 0
    for name in $argv[2..]
        set -l file (command -s -- $name)
        set -l kind (builtin -q -- $name && echo builtin || type -t -- $name 2>/dev/null)
        set -q file[1] && test "$kind" = function && functions -D -- $name | string match -qr -- "^(embedded:|\Q$__fish_data_dir\E/)" && set kind file
        functions -q -- _ptrans_own_$name && set kind function
        set -q kind[1] || set result 1
        switch "$form:$kind"
            case kind: name:
            case 'kind:*'
                echo $kind
            case word:
                echo "$name: none"
            case 'word:*'
                echo "$name:" (string replace file command $kind)
            case '*:'
                echo "$name not found"  # for says-not-found
            case name:file which:file
                echo $file
            case 'name:*'
                echo -- $name
            case which:builtin
                echo "$name: shell built-in command"
            case '*:file'
                echo "$name is $file"
            case '*:builtin'
                echo "$name is a shell builtin"
            case '*'
                echo "$name is a shell function"  # for says-not-found
                echo "$name is a function"  # for no-says-not-found
        end
    end
    return $result
end

# The names of the signals, from 0 on.
function _ptrans_signals
    set -l names EXIT HUP INT QUIT ILL TRAP ABRT EMT FPE KILL BUS SEGV SYS PIPE ALRM TERM URG STOP TSTP CONT CHLD TTIN TTOU IO
    set -a names XCPU XFSZ VTALRM PROF WINCH INFO USR1 USR2
    if test -d /proc/sys/kernel
        set names $names[..7] BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP TSTP TTIN TTOU URG
        set -a names XCPU XFSZ VTALRM PROF WINCH IO PWR SYS
        set names[7 30] IOT POLL  # for older-signal-names
    end
    string join \n $names
end

# The name of a signal, by its number or by the exit status that it gives.
function _ptrans_signal --argument-names number
    test $number -gt 128 && set number (math $number - 128)
    set -l names (_ptrans_signals)
    set -l name $names[(math $number + 1)]
    set -q name[1] && echo $name || echo $number  # for older-signal-names
    set -q name[1] && echo $name  # for no-older-signal-names
end
