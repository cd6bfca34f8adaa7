function __fish_git_prompt
    fish_git_prompt $argv
end
