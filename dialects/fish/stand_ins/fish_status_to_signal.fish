function fish_status_to_signal
    for code in $argv
        _ptrans_signal_name $code
    end
end
