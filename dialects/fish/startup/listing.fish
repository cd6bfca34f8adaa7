# Loads the first file. Writes the functions that a prompt may call to the second, and the variables to the third.
# The other arguments name the functions of fish's of which ptrans has its own versions.
set -l _ptrans_given $argv
set -e argv
source $_ptrans_given[1]

set -l left fish_prompt fish_right_prompt fish_mode_prompt fish_title fish_tab_title fish_user_key_bindings
set -a left (functions --handlers | string split --fields 2 ' ')
set -l enter (bind --user \r 2>/dev/null; bind --user --mode insert \r 2>/dev/null)
set -a left (string match --all --regex '[\w:.+-]+' -- $enter)
set -l seen
while set -q left[1]
    set -l name $left[1]
    set -e left[1]
    not contains -- $name $seen; and functions --query -- $name; or continue
    set -a seen $name
    set -l file (functions --details -- $name)
    if string match --quiet -- 'embedded:*' $file; or string match --quiet -- "$__fish_data_dir[1]/functions/*" $file
        string match --quiet '*_*' -- $name; and not contains -- $name $_ptrans_given; or continue
        functions -- $name | string match --quiet --regex '^function .* --on-'; and continue
    end
    functions --no-details -- $name
    set -a left (functions --no-details -- $name | string match --all --regex '[\w:.+-]+')
end >$_ptrans_given[2]
string join \n -- $enter >>$_ptrans_given[2]
set --global --long >$_ptrans_given[3]
