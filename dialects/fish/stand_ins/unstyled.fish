# A text without its colours.
function _ptrans_unstyled -a text
    string replace -ra '\e(\[[0-9;]*[A-Za-z]|\(B)' '' -- $text
end
