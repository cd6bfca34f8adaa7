source /usr/lib/git-core/git-sh-prompt
GIT_PS1_SHOWDIRTYSTATE=1
GIT_PS1_SHOWUNTRACKEDFILES=1
PROMPT_DIRTRIM=3
PS1='[\u@\h \w$(__git_ps1 " (%s)")]\$ '
