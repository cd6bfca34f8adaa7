function __fish_hg_prompt
    fish_hg_prompt $argv
end
