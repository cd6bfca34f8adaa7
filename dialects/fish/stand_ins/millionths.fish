# A number, which may have a point or be hexadecimal, as a whole number of millionths.
function _ptrans_millionths -a number
    string match -q -- '-*' $number; and echo -n -
    if string match -q '0x*' -- $number
        printf '%d000000' 0x(string sub -s 3 -- $number)
        return
    end
    set -l digits (string replace -ra '[^0-9.]' '' -- $number).
    set -l fraction (string replace -r '^[^.]*\.' '' -- $digits | string replace -a . '')000000
    set digits (string replace -r '\..*' '' -- $digits)(string sub -l 6 -- $fraction)
    while string match -q '0?*' -- $digits
        set digits (string sub -s 2 -- $digits)
    end
    echo -n $digits
end
