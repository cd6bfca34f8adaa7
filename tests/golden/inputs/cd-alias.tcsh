set machine = `hostname -s`
alias setprompt 'set prompt = "${machine}:${cwd:t}> "'
alias cd 'chdir \!* && setprompt'
setprompt
