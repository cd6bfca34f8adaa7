"""The code with which our vcs_info asks git, for each thing that a format or a hook may need."""

from __future__ import annotations

from collections.abc import Callable, Collection

from dialects.code.writing.lines import Lines

# Ordinary words that our vcs_info may use for a variable, and that the user's code may use too.
LOCALS = frozenset(
    "action base branch dir found here misc patch program repository revision rrn staged subdir unstaged vcs".split()
)
IN_WORK_TREE = r"$found == *$'\ntrue\n'*"
UNSTAGED = "! git diff --quiet --no-ext-diff --ignore-submodules=dirty 2>/dev/null"
STAGED = "! git diff --quiet --no-ext-diff --ignore-submodules=dirty --cached 2>/dev/null"
REVISION = "$(git rev-parse --quiet --verify HEAD)"
# A later one takes the place of an earlier one.
_ACTIONS = (
    ("-d $dir/sequencer", "cherry-or-revert"),
    ("-f $dir/CHERRY_PICK_HEAD", "cherry"),
    ("-f $dir/CHERRY_PICK_HEAD && -d $dir/sequencer", "cherry-seq"),
    ("-f $dir/BISECT_LOG", "bisect"),
    ("-f $dir/MERGE_HEAD", "merge"),
    ("-d $dir/rebase-merge", "rebase-m"),
    ("-f $dir/rebase-merge/interactive", "rebase-i"),
    ("-d $dir/rebase-apply", "am/rebase"),
    ("-f $dir/rebase-apply/applying", "am"),
    ("-f $dir/rebase-apply/rebasing", "rebase"),
)
_BRANCH = r"""branch=${found##*$'\n'}
if [[ $branch == HEAD && -f $dir/MERGE_HEAD ]]; then
  IFS='' read -r branch <"$dir/ORIG_HEAD"
elif [[ -d $dir/rebase-merge && ! -f $dir/MERGE_HEAD ]]; then
  IFS='' read -r branch <"$dir/rebase-merge/head-name"
  [[ $branch == 'detached HEAD' ]] && IFS='' read -r branch <"$dir/rebase-merge/orig-head"
elif [[ $branch == HEAD && -f $dir/rebase-apply/head-name ]]; then
  IFS='' read -r branch <"$dir/rebase-apply/head-name"
  [[ $branch == 'detached HEAD' ]] && IFS='' read -r branch <"$dir/rebase-apply/onto"
elif [[ $branch == HEAD && -d $dir/rebase-apply ]]; then
  branch=$(git symbolic-ref -q HEAD) || branch=$(git rev-parse --short=7 HEAD)...
elif [[ $branch == HEAD ]]; then
  branch=$(git symbolic-ref -q HEAD || git describe --all --exact-match 2>/dev/null)
  [[ -n $branch ]] || branch=$(git describe --contains 2>/dev/null)
  [[ -n $branch ]] || branch=$(git name-rev --name-only --no-undefined --always HEAD)
fi"""
_BASE = "base=$(git rev-parse --show-toplevel 2>/dev/null || git rev-parse --absolute-git-dir)"


class Asking:
    """`keys` are the fields that are needed, and `names` the variables of the real vcs_info that hooks use."""

    def __init__(
        self,
        variable: Callable[[str], str],
        keys: Collection[str],
        names: Collection[str],
        checks_changes: bool,
        is_named: bool,
    ) -> None:
        self.variable, self.keys, self.names = variable, keys, names
        self.checks_changes, self.is_named = checks_changes, is_named
        self.locals = dict.fromkeys(("found", "dir"))

    def repository(self) -> Lines:
        inside = " --is-inside-work-tree" if self.checks_changes else ""
        return [f"found=$(git rev-parse --git-dir{inside} --symbolic-full-name HEAD 2>/dev/null)"]

    def place(self) -> Lines:
        lines = [r"dir=${found%%$'\n'*}"]
        lines += self.for_hooks("vcs", "git") + self.for_hooks("gitdir", "$dir")
        if "vcs_comm" in self.names:
            lines.append('vcs_comm=(cmd git gitdir "$dir" basedir "$(git rev-parse --show-toplevel 2>/dev/null)")')
        return lines

    def state(self) -> Lines:
        lines: Lines = []
        if self.is_named or "gitbase" in self.names or {"base", "base-name", "subdir"} & set(self.keys):
            self.locals["base"] = None
            lines.append(_BASE)
            if self.is_named:
                self.locals["rrn"] = None
                lines.append("rrn=${base##*/}")
            lines += self.for_hooks("gitbase", "$base")
            lines += self.field("base", "$base") + self.field("base-name", "${base##*/}")
        if "subdir" in self.keys:
            self.locals["here"], name = None, self.variable("subdir")
            lines += [
                "here=$(pwd -P)",
                f"{name}=.",
                f'[[ $here == "${{base%/}}"/* ]] && {name}=${{here#"${{base%/}}"/}}',
            ]
        if "vcs" in self.keys:
            lines += [f"{self.variable('vcs')}=git", f"[[ -d $dir/svn ]] && {self.variable('vcs')}=git-svn"]
        if "action" in self.keys:
            lines += [f"[[ {test} ]] && {self.variable('action')}={action}" for test, action in _ACTIONS]
        if "branch" in self.keys or "gitbranch" in self.names:
            self.locals["branch"] = None
            lines += [*_BRANCH.split("\n"), *self.field("branch", "${branch#refs/*/}")]
            lines += self.for_hooks("gitbranch", "${branch#refs/*/}")
        return lines

    def field(self, key: str, value: str) -> Lines:
        is_wanted = key in self.keys and f"${self.variable(key)}" != value
        return [f"{self.variable(key)}={value}"] if is_wanted else []

    def for_hooks(self, name: str, value: str) -> Lines:
        return [f"{name}={value}"] if name in self.names else []
