# SIGINT for 130, and so on, by the numbers that signals have on Linux. fish needs the program kill for it.
function _ptrans_signal_name -a code
    set -l names HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT
    set -a names CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH POLL PWR SYS
    if test $code -gt 128 -a $code -lt 160; and command -q kill
        echo "SIG$names[$(math $code - 128)]"
    else
        echo $code
    end
end
