# What vcs_info's %m is made of.

# Lists the commits of the operation that is under way in the git folder $1: those that are done in `applied`,
# the latest first, and the others in `unapplied`. $2 is the style get-unapplied. Fails if there is no operation.
_ptrans_vcs_patches() {
  local dir=$1 line subject number=1 current last
  if [[ -d $dir/rebase-merge ]]; then
    [[ -f $dir/rebase-merge/done ]] && while read -r line; do
      _ptrans_vcs_step && applied=("$line" "${applied[@]}")
    done <"$dir/rebase-merge/done"
    [[ -f $dir/rebase-merge/git-rebase-todo ]] && while read -r line; do
      _ptrans_vcs_step && unapplied+=("$line")
    done <"$dir/rebase-merge/git-rebase-todo"
  elif [[ -f $dir/rebase-apply/next ]]; then
    IFS='' read -r current <"$dir/rebase-apply/next"
    IFS='' read -r last <"$dir/rebase-apply/last"
    [[ -n $2 ]] || last=$current
    while (( number <= last )); do
      printf -v line '%s/rebase-apply/%04d' "$dir" "$number"
      subject=$(git mailinfo /dev/null /dev/null 2>/dev/null <"$line")
      subject=${subject#*$'\nSubject: '}
      line=$number
      if (( number == current )) && [[ -f $dir/rebase-apply/original-commit ]]; then
        IFS='' read -r line <"$dir/rebase-apply/original-commit"
      fi
      line+=" ${subject%%$'\n'*}"
      if (( number > current )); then unapplied+=("$line"); else applied=("$line" "${applied[@]}"); fi
      number=$(( number + 1 ))
    done
  elif [[ -f $dir/MERGE_HEAD ]]; then
    IFS='' read -r subject <"$dir/MERGE_MSG"
    while read -r line; do
      applied=("$line $subject" "${applied[@]}")
    done <"$dir/MERGE_HEAD"
  elif [[ -f $dir/CHERRY_PICK_HEAD ]]; then
    IFS='' read -r subject <"$dir/MERGE_MSG"
    applied=("$(<"$dir/CHERRY_PICK_HEAD") $subject")
    [[ -f $dir/sequencer/todo ]] && while read -r line; do
      [[ $line == 'pick '* ]] && (( number++ > 1 )) && unapplied+=("${line#pick }")
    done <"$dir/sequencer/todo"
  else
    return 1
  fi
  return 0
}

# Makes a commit and its subject of `line`, a step of a rebase. Fails if it is none.
_ptrans_vcs_step() {
  case $line in
    '' | '#'*) return 1 ;;
    'x '*) line="exec ${line#x }" ;;
    [perfs]' '* | 'pick '* | 'edit '* | 'reword '* | 'fixup '* | 'squash '*) line=${line#* } ;;
  esac
  [[ $line == *' '* ]] || line+=' ?'
}
