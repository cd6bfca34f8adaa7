function fish_mode_prompt
    fish_default_mode_prompt
end
