function fish_prompt
    set -l parts (string split / $PWD)
    set -l tags
    set -q VIRTUAL_ENV; and set -a tags (path basename $VIRTUAL_ENV)
    set -q SSH_TTY; and set -a tags ssh
    for tag in $tags
        echo -n "[$tag]"
    end
    if test (count $parts) -gt 3
        echo -n …/(string join / $parts[-2..-1])
    else
        echo -n $PWD
    end
    echo -n ' % '
end
