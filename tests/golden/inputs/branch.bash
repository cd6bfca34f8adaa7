export EDITOR=vim
parse_git_branch() {
  git branch 2>/dev/null | sed -n 's/^\* \(.*\)/ (\1)/p'
}
GREEN='\[\033[32m\]'
YELLOW='\[\033[33m\]'
RESET='\[\033[0m\]'
export PS1="\u@\h ${GREEN}\W${YELLOW}\$(parse_git_branch)${RESET} $ "
PS2='... '
