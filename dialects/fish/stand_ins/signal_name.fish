# SIGINT for 130, and so on, by the numbers that signals have on Linux. fish needs the program kill for it.
function _ptrans_signal_name -a code
    if test $code -le 128 -o $code -ge 160; or not command -q kill
        echo $code
        return
    end
    set -l number 128
    set -l signal ''
    for name in HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT \
        CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH POLL PWR SYS
        set number (math $number + 1)
        test $number -eq $code; and set signal SIG$name
    end
    echo "$signal"
end
