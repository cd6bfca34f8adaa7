# A prompt that changes while a line is edited.

# Sets _ptrans_mode to vi's mode, or to nothing while text is typed. Fails if that is what it was.
function _ptrans_read_mode
    set -l was "$_ptrans_mode"
    set -g _ptrans_mode ''
    if contains visual (bind --list-modes)  # only vi's keys have that mode
        set _ptrans_mode "$(string replace default command $fish_bind_mode | string match -rv '^(insert|paste)$')"
    end
    test "$_ptrans_mode" != "$was"
end

# Has the prompt drawn again when a line is finished. fish does that by itself from version 4.1 on.
function _ptrans_follow_keys
    if string match -qr '^(3|4\.0)\.' $version
        function _ptrans_join_enter --on-event fish_prompt
            set -e _ptrans_entered
            _ptrans_bind_enter default
            _ptrans_bind_enter insert
        end
    else
        set -g fish_transient_prompt 1
    end
end

# Puts _ptrans_enter_line in front of what Enter does in the mode $argv.
function _ptrans_bind_enter
    set -l bound (bind --user -M $argv \r 2>/dev/null)
    if not set -q bound[1]
        bind -M $argv \r _ptrans_enter_line _ptrans_execute
    else if not string match -qr '_ptrans_enter_line' -- $bound
        echo $bound[1] | read --local --list --tokenize words
        set -l key 2  # its place, behind the options and their values
        while string match -q -- '-?' $words[$key]
            set key (math $key + 2)
        end
        set -l commands (string replace -r '^execute$' _ptrans_execute -- $words[(math $key + 1)..])
        # A binding cannot mix commands with the editor's own functions, so one of those is left as it is.
        contains -- "$commands[1]" (bind --function-names); or bind $words[2..$key] _ptrans_enter_line $commands
    end
end

function _ptrans_enter_line
    commandline --paging-mode; and return
    if commandline --is-valid; or test -z "$(commandline)"
        set -g _ptrans_entered just
        commandline -f repaint
    end
end

function _ptrans_execute
    commandline -f execute
    contains visual (bind --list-modes); and set fish_bind_mode insert
end

# Tells a prompt function, by its arguments, whether it draws a line that is finished.
function _ptrans_is_finished
    if test "$_ptrans_entered" = just
        set _ptrans_entered
        echo -n \e'[0J'  # fish leaves the rows that a shorter prompt no longer takes
    end
    contains -- --final-rendering $argv; or set -q _ptrans_entered
end
