# The working directory with its parents cut short, as in ~/w/s/api.
function prompt_pwd -a length whole folder
    set -l rest $PWD
    set -q folder[1]; and set rest $folder
    string match -q -- "$HOME/*" "$rest/"; and set rest '~'(string replace -r -- "^$HOME" '' $rest)
    string match -q '3.*' $version; or set rest (string replace -ra '[[:cntrl:]]' '' -- $rest)
    while test $length -gt 0; and string match -q '*/*' -- $rest
        if test $whole -gt 1
            test (string length -- (string replace -ra '[^/]' '' -- $rest)) -lt $whole; and break
        end
        set -l part (string replace -r '/.*' '' -- $rest)
        set rest (string replace -r '^[^/]*/' '' -- $rest)
        switch $part
            case '.*'
                echo -n (string sub -l (math $length + 1) -- $part)/
            case '*'
                echo -n (string sub -l $length -- $part)/
        end
    end
    if test $whole -eq 0 -a $length -gt 0
        set -l count $length
        string match -q '.*' -- $rest; and set count (math $length + 1)
        set rest (string sub -l $count -- $rest)
    end
    echo $rest
end
