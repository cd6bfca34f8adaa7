"""The modules for git and Mercurial. All of git's read the one report that `_ptrans_read_git` gets."""

from __future__ import annotations

from dialects.code.writing.quoting import quote, quote_if_needed
from dialects.prompt import ir
from dialects.segments.conditions import ALWAYS, Filled, Succeeds, Test, all_of, known
from dialects.segments.nodes import When
from dialects.starship.formatting import Module, Scope, Shown, Value, data, either, inset, series, text
from dialects.starship.modules.common import IN_REPOSITORY, option_for, shortened

# How the lines of `git status --porcelain=v2` start for each kind of change.
_CHANGES = {
    "conflicted": ("u ",), "deleted": ("1 D", "[12] ?D"), "renamed": ("2 ",), "modified": ("[12] ?[MA]",),
    "typechanged": ("[12] ?T",), "staged": ("1 [AMT]",), "untracked": (r"\? ",),
    "worktree_added": ("[12] ?A",), "worktree_deleted": ("[12] ?D",), "worktree_modified": ("[12] ?M",),
    "worktree_typechanged": ("[12] ?T",), "index_added": ("1 A",), "index_deleted": ("1 D",),
    "index_modified": ("1 M",), "index_typechanged": ("1 T",),
}  # fmt: skip
_ALL_STATUS = ("conflicted", "stashed", "deleted", "renamed", "modified", "typechanged", "staged", "untracked")
_ACTIONS = ("rebase", "merge", "revert", "cherry_pick", "bisect", "am", "am_or_rebase")
_BRANCH = Succeeds("_ptrans_read_branch")


def _reports(*starts: str, name: str = "") -> Succeeds:
    return Succeeds("_ptrans_reports", tuple(map(quote, starts)), name)


def git_branch(module: Module) -> ir.Nodes:
    ignored = [*module["ignore_branches"], *(["HEAD"] if module["only_attached"] else [])]
    wanted = [Test(f"$_ptrans_branch != {quote_if_needed(name)}") for name in ignored]
    branch, cut = shortened(module, "$_ptrans_branch", "branch")
    upstream, cut_upstream = shortened(module, "$_ptrans_upstream", "upstream")
    remote, cut_remote = shortened(module, "$_ptrans_remote", "remote")
    needs = ["_ptrans_read_upstream", cut, cut_upstream]
    if not module["always_show_remote"]:
        needs.append(f'[[ {upstream} == "{branch}" ]] && {upstream[1:]}=')
    is_apart = ALWAYS if module["always_show_remote"] else Filled(upstream)
    nodes = module.formatted(
        branch=data(branch, cut, is_sure=True),
        remote_branch=data(upstream, *needs),
        remote_name=either((is_apart, data(remote, *needs, cut_remote))),
    )
    return module.segment(_BRANCH, all_of(*wanted), nodes=nodes)


def git_commit(module: Module) -> ir.Nodes:
    finding = f"_ptrans_read_commit {min(max(module['commit_hash_length'], 0), 64)}"
    describing = f"_ptrans_read_tag {max(module['tag_max_candidates'], 0)}"
    tag = series(text(module["tag_symbol"]), data("$_ptrans_tag", is_sure=True))
    nodes = module.formatted(
        hash=data("$_ptrans_commit", finding),
        tag=either((all_of(known(not module["tag_disabled"]), Filled("$_ptrans_tag")), tag), needs=[describing]),
    )
    is_wanted = _reports("# branch.head [(]detached[)]") if module["only_detached"] else IN_REPOSITORY
    return module.segment(is_wanted, nodes=nodes)


def git_state(module: Module) -> ir.Nodes:
    state = option_for(module, "$_ptrans_action", {action: action for action in _ACTIONS})
    nodes = module.formatted(state=state, progress_current=data("$_ptrans_step"), progress_total=data("$_ptrans_steps"))
    return module.segment(Succeeds("_ptrans_read_action"), nodes=nodes)


def git_status(module: Module) -> ir.Nodes:
    if module["windows_starship"]:
        module.lose("windows_starship", "git is asked directly, also on a Windows drive")
    count = data("$_ptrans_count", is_sure=True)
    kinds = {
        kind: either((_reports(*starts, name=kind), inset(kind, count=count))) for kind, starts in _CHANGES.items()
    }
    kinds["stashed"] = either((_reports("# stash "), inset("stashed", count=data("$_ptrans_rest", is_sure=True))))
    nodes = module.formatted(
        all_status=series(*(kinds[kind] for kind in _ALL_STATUS)), ahead_behind=_distance(module), **kinds
    )
    is_all_optional = all(isinstance(node, When) and not node.no for node in nodes)
    # Outside a repository, the counts come to nothing, but in fish they take time.
    needs_no_test = is_all_optional and module.shells.new != "fish"
    return module.segment(ALWAYS if needs_no_test else Filled("$_ptrans_report"), nodes=nodes)


def _distance(module: Module) -> Value:
    is_ahead, is_behind = Test("$ahead -gt 0"), Test("$behind -gt 0")
    ahead, behind = data("$ahead", is_sure=True), data("$behind", is_sure=True)
    cases = [
        (all_of(is_ahead, is_behind), inset("diverged", ahead_count=ahead, behind_count=behind)),
        (all_of(is_ahead, Test("$behind == 0")), inset("ahead", count=ahead)),
        (all_of(Test("$ahead == 0"), is_behind), inset("behind", count=behind)),
    ]
    reading = "_ptrans_reports '# branch.ab +'\nlocal ahead=${_ptrans_rest% *} behind=${_ptrans_rest#*-}"

    def marks(scope: Scope) -> Shown:
        shown = series(*(either(case, needs=[reading]) for case in cases))(scope)
        return shown._replace(has_value=Test("$ahead$behind == *[1-9]*")) if len(shown.nodes) == len(cases) else shown

    return series(marks, either((_reports("# branch.ab +0 -0"), inset("up_to_date"))))


def status_options(status: Module | None, has_metrics: bool) -> list[str]:
    """What keeps `git status` from work that the prompt would not show."""
    if status is None:
        return ["--untracked-files=no"] if has_metrics else ["--untracked-files=no", "--", ".git"]
    options = ["--ignore-submodules=dirty"] if status["ignore_submodules"] else []
    if not status["renamed"]:
        options.append("--no-renames")
    if not status["untracked"]:
        options.append("--untracked-files=no")
    elif "count" in status["untracked"]:
        options.append("--untracked-files=all")
    return options


def git_metrics(module: Module) -> ir.Nodes:
    asking = "_ptrans_read_metrics --ignore-submodules" if module["ignore_submodules"] else "_ptrans_read_metrics"
    numbers = {}
    for name in ("added", "deleted"):
        is_shown = Test(f"$_ptrans_{name} != 0") if module["only_nonzero_diffs"] else ALWAYS
        numbers[name] = either((is_shown, data(f"$_ptrans_{name}", is_sure=True)))
    return module.segment(IN_REPOSITORY, asking, nodes=module.formatted(**numbers))


def hg_branch(module: Module) -> ir.Nodes:
    nodes = module.formatted(
        branch=data(*shortened(module, "$_ptrans_branch", "branch")),
        topic=data(*shortened(module, "$_ptrans_topic", "topic")),
    )
    return module.segment(Succeeds("_ptrans_read_mercurial"), nodes=nodes)
