# A quotient, rounded to a unit such as 100 for two places, and without zeros at its end.
function _ptrans_decimal -a number divisor unit
    if test $number -lt 0
        echo -n -
        set number (math 0 - $number)
    end
    set number (math "round($number * $unit / $divisor)")
    set -l digits (math $number % $unit + $unit | string sub -s 2)
    while string match -q '*0' -- $digits
        set digits (string replace -r '0$' '' -- $digits)
    end
    echo -n (math -s0 $number / $unit)
    test -n "$digits"; and echo -n .$digits
end
