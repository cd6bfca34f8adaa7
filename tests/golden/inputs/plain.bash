# Colours for those terminals that have them.
case $- in *i*) ;; *) return ;; esac
HISTSIZE=5000
shopt -s histappend checkwinsize
alias ll='ls -l'

case "$TERM" in
  *-256color | xterm-color) fancy=yes ;;
esac
if [ "$fancy" = yes ]; then
  PS1='${debian_chroot:+[$debian_chroot] }\[\e[1;32m\]\u@\h\[\e[0m\] \[\e[1;34m\]\w\[\e[0m\]\$ '
else
  PS1='\u@\h \w\$ '
fi
unset fancy
case "$TERM" in
  xterm*) PS1="\[\e]0;\h: \W\a\]$PS1" ;;
esac
