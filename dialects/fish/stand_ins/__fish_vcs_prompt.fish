function __fish_vcs_prompt
    fish_vcs_prompt $argv
end
