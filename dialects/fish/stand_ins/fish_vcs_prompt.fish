function fish_vcs_prompt
    fish_git_prompt $argv
    or fish_hg_prompt
end
