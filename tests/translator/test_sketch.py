"""What `render` shows for commands that it does not run."""


def test_a_stand_in_is_named_and_not_quoted(ptrans):
    drawn = ptrans("render", "function fish_prompt; echo -n (fish_git_prompt) '> '; end")
    assert drawn.stdout == " (‹fish_git_prompt›) > "
