alias find_branch 'set branch = "`git rev-parse --abbrev-ref HEAD |& grep -v fatal | head -1`"'
alias precmd 'find_branch; set prompt = "%~ %{\e[33m%}$branch%{\e[0m%} %# "'
