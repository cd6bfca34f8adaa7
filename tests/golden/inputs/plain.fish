set -g fish_greeting
alias ll 'ls -l'
function fish_prompt
    echo -n (set_color green)$USER(set_color normal)@(prompt_hostname) (set_color blue)(prompt_pwd)(set_color normal)'> '
end
