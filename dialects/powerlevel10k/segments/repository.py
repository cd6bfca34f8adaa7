"""The segment vcs, for git: the theme's own way to draw it, and the values that a formatter of the user's reads."""

from __future__ import annotations

from collections.abc import Iterator

from dialects.code.writing.quoting import quote
from dialects.powerlevel10k import patterns
from dialects.powerlevel10k.blocks import Element, do, first_of, require, when
from dialects.powerlevel10k.expansions import Prelude
from dialects.powerlevel10k.options import Scope, background, foreground
from dialects.prompt import ir
from dialects.reporting.diagnostics import NOWHERE
from dialects.segments import pen
from dialects.segments.conditions import ALWAYS, NEVER, Condition, Filled, Test, all_of, any_of, known, negated
from dialects.segments.escapes import FilledDatum
from dialects.segments.nodes import Datum, Fixed

_STATUS = "VCS_STATUS_"
_BACKGROUNDS = {"CONFLICTED": "3", "MODIFIED": "3", "UNTRACKED": "2", "CLEAN": "2"}
_HOOKS = "vcs-detect-changes git-untracked git-aheadbehind git-stash git-remotebranch git-tagname".split()
_SITES = {
    "archlinux.org": "ARCHLINUX", "azure.com": "AZURE", "visualstudio.com": "AZURE", "bitbucket.org": "BITBUCKET",
    "codeberg.org": "CODEBERG", "debian.org": "DEBIAN", "freebsd.org": "FREEBSD", "freedesktop.org": "FREEDESKTOP",
    "gitea.com": "GITEA", "gitea.io": "GITEA", "github.com": "GITHUB", "gitlab.com": "GITLAB", "gnome.org": "GNOME",
    "gnu.org": "GNU", "kde.org": "KDE", "kernel.org": "LINUX", "sr.ht": "SOURCEHUT",
}  # fmt: skip
_KINDS = ("STAGED", "UNSTAGED", "UNTRACKED", "CONFLICTED")
# The values that the result has, each with the features of `_ptrans_read_vcs_status` that find it besides its own.
_SUPPLIED = {
    **dict.fromkeys("RESULT WORKDIR COMMIT COMMIT_SUMMARY LOCAL_BRANCH REMOTE_BRANCH TAG ACTION STASHES".split(), ""),
    **dict.fromkeys("COMMITS_AHEAD NUM_STAGED_NEW NUM_STAGED_DELETED NUM_UNSTAGED_DELETED".split(), ""),
    **{f"NUM_{kind}": "" for kind in _KINDS},
    **{f"HAS_{kind}": f"NUM_{kind}" for kind in _KINDS},
    "COMMITS_BEHIND": "COMMITS_AHEAD",
    "PUSH_COMMITS_AHEAD": "config",
    "PUSH_COMMITS_BEHIND": "config PUSH_COMMITS_AHEAD",
    "REMOTE_NAME": "REMOTE_BRANCH",
    "REMOTE_URL": "config REMOTE_BRANCH",
}


def vcs(element: Element) -> ir.Nodes:
    return _Repository(element).nodes()


class _Repository:
    def __init__(self, element: Element) -> None:
        self.element, self.options = element, element.options
        self.is_drawn_by_theme = not self.options.is_on("VCS_DISABLE_GITSTATUS_FORMATTING")
        self.hooks = self.options.items("VCS_GIT_HOOKS", *_HOOKS) if self.is_drawn_by_theme else _HOOKS
        self.needed: set[str] = set()

    def value(self, name: str) -> str:
        self.needed.add(name)
        return f"${_STATUS}{name}"

    def has(self, name: str, hook: str = "") -> Condition:
        return Test(f"{self.value(name)} -gt 0") if not hook or hook in self.hooks else NEVER

    def nodes(self) -> ir.Nodes:
        element, options = self.element, self.options
        if "git" not in options.items("VCS_BACKENDS", "git"):
            return ()
        if others := set(options.items("VCS_BACKENDS")) - {"git"}:
            options.lose("VCS_BACKENDS", f"is translated for git, and not for {', '.join(sorted(others))}")
        looks_for_changes = known("vcs-detect-changes" in self.hooks)
        states = {
            "CONFLICTED": self.has("NUM_CONFLICTED") if options.is_on("VCS_CONFLICTED_STATE") else NEVER,
            "MODIFIED": any_of(self.has("NUM_STAGED"), self.has("NUM_UNSTAGED")),
            "UNTRACKED": self.has("NUM_UNTRACKED", "git-untracked"),
        }
        cases = [*((all_of(looks_for_changes, test), state) for state, test in states.items()), (ALWAYS, "CLEAN")]
        blocks = first_of((test, self.block(state)) for test, state in cases if test != NEVER)
        is_enabled = self.is_enabled()
        read = {name.removeprefix(_STATUS) for name in element.reads if name.startswith(_STATUS)} & _SUPPLIED.keys()
        element.reads -= {_STATUS + name for name in read}
        features = {feature for name in self.needed | read for feature in (name, *_SUPPLIED[name].split())}
        if "TAG" in read - self.needed and not element.theme.expansions.reads_on_a_branch(f"{_STATUS}TAG"):
            features = features - {"TAG"} | {"detached_tag"}
        element.theme.features |= features
        reading = do("_ptrans_read_vcs_status", *self.limits(read))
        return (*require(Filled("$_ptrans_repository")), *is_enabled, *reading, *blocks)

    def is_enabled(self) -> ir.Nodes:
        name = "VCS_DISABLED_WORKDIR_PATTERN"
        pattern = self.options.text(name)
        if pattern in ("", "~"):
            self.element.theme.features |= {"homeless"} if pattern else set()
            return ()
        is_off = patterns.matching(f"${_STATUS}WORKDIR", pattern, self.options, name)
        return (*do("_ptrans_read_work_tree"), *require(negated(is_off)))

    def limits(self, read_by_user: set[str]) -> Iterator[str]:
        for name in (*(f"NUM_{kind}" for kind in _KINDS), "COMMITS_AHEAD", "COMMITS_BEHIND"):
            most = self.most(name)
            if most >= 0 and (name in read_by_user or (name in self.needed and most != 1)):
                yield f"[[ ${_STATUS}{name} -gt {most} ]] && {_STATUS}{name}={most}"

    def most(self, name: str) -> int:
        """Up to where something is counted, or -1."""
        return self.options.integer(f"VCS_{name.removeprefix('NUM_')}_MAX_NUM", 1 if name.startswith("NUM_") else -1)

    def block(self, state: str) -> ir.Nodes:
        scope = Scope("vcs", state)
        content = _Text(self, scope).nodes() if self.is_drawn_by_theme else ()
        return self.element.block((_BACKGROUNDS[state], self.options.dark), self.icon(scope), content, state)

    def icon(self, scope: Scope) -> ir.Nodes:
        """That of the site which has the remote repository."""
        options = self.options
        if "vcs-detect-changes" not in self.hooks:
            return ()
        if options.has(name := "VCS_GIT_REMOTE_ICONS"):
            items = [*options.items(name), ""]
            tests = (patterns.matching(self.value("REMOTE_URL"), pattern, options, name) for pattern in items[:-1:2])
            return first_of(zip(tests, (options.drawn_icon(scope, icon) for icon in items[1::2]), strict=False))
        usual = options.drawn_icon(scope, "VCS_GIT_ICON")
        sites: dict[ir.Nodes, list[Condition]] = {}
        for site, icon in _SITES.items():
            sites.setdefault(options.drawn_icon(scope, f"VCS_GIT_{icon}_ICON"), []).append(
                Test(f"$_ptrans_site == {site}")
            )
        sites.pop(usual, None)
        setting = options.name_in(scope, "VISUAL_IDENTIFIER_EXPANSION")
        if not sites or "P9K_VISUAL_IDENTIFIER" not in options.text(setting, "$P9K_VISUAL_IDENTIFIER"):
            return usual
        self.value("REMOTE_URL")
        icons = {site: options.icon(scope, f"VCS_GIT_{icon}_ICON") for site, icon in _SITES.items()}
        plain = options.icon(scope, "VCS_GIT_ICON")
        if not all(icon and "%" not in icon for icon in (plain, *icons.values())):
            return first_of([*((any_of(*tests), nodes) for nodes, tests in sites.items()), (ALWAYS, usual)])
        pairs = " ".join(f"{site} {quote(icon)}" for site, icon in icons.items() if icon != plain)
        choosing = do(f'_ptrans_alias "$_ptrans_site" {pairs} || _ptrans_name={quote(plain)}')
        return (Prelude(NOWHERE, choosing), FilledDatum(NOWHERE, "$_ptrans_name"))


class _Text:
    """What the theme itself draws in one state."""

    def __init__(self, repository: _Repository, scope: Scope) -> None:
        self.repository, self.options, self.scope = repository, repository.options, scope

    def style(self, kind: str) -> pen.Reset:
        options, scope = self.options, self.scope
        own = [key for key in scope.names(f"{kind}FORMAT_FOREGROUND")[:2] if options.has(key)]
        usual = "1" if kind == "ACTION" else options.colour(scope, "FOREGROUND", options.dark)
        ink = options.colour(Scope(), own[0], "") if own else usual
        return pen.Reset(
            NOWHERE, background(options.colour(scope, "BACKGROUND", _BACKGROUNDS[scope.state])), foreground(ink)
        )

    def piece(self, kind: str, word: str = "", before: str = " ") -> ir.Nodes:
        icon = self.options.drawn_icon(self.scope, f"VCS_{kind}_ICON")
        return (
            self.style(kind),
            *self.options.nodes(before, ""),
            *icon,
            *((FilledDatum(NOWHERE, word),) if word else ()),
        )

    def counted(self, kind: str, name: str, hook: str = "") -> ir.Nodes:
        repository = self.repository
        is_shown = name == "STASHES" or repository.most(name) != 1
        return when(repository.has(name, hook), self.piece(kind, f"${_STATUS}{name}" if is_shown else ""))

    def nodes(self) -> ir.Nodes:
        options, repository = self.options, self.repository
        on_branch, length = Filled(f"${_STATUS}LOCAL_BRANCH"), options.integer("CHANGESET_HASH_LENGTH", 8)
        digits, head = Datum(NOWHERE, f"${{{_STATUS}COMMIT:0:{length}}}"), Fixed(NOWHERE, "HEAD")
        commit = (
            *self.piece("COMMIT", before=""),
            *when(Filled(f"${_STATUS}COMMIT"), (FilledDatum(NOWHERE, digits.word),), (head,)),
        )
        start = (
            (*commit, *when(on_branch, self.branch(" ")))
            if options.is_on("SHOW_CHANGESET")
            else when(on_branch, self.branch(""), commit)
        )
        tag: ir.Nodes = ()
        if "git-tagname" in repository.hooks and not options.is_on("VCS_HIDE_TAGS"):
            tag = when(Filled(repository.value("TAG")), self.piece("TAG", repository.value("TAG")))
        action = repository.value("ACTION")
        return (*start, *tag, *when(Filled(action), self.piece("ACTION", action, " | "), self.changes()))

    def branch(self, before: str) -> ir.Nodes:
        options, name = self.options, f"{_STATUS}LOCAL_BRANCH"
        icon = () if options.is_on("HIDE_BRANCH_ICON") else options.drawn_icon(self.scope, "VCS_BRANCH_ICON")
        shown: ir.Nodes = (FilledDatum(NOWHERE, f"${name}"),)
        strategy, limits = options.text("VCS_SHORTEN_STRATEGY"), ("VCS_SHORTEN_LENGTH", "VCS_SHORTEN_MIN_LENGTH")
        if strategy in ("truncate_middle", "truncate_from_right") and all(map(options.has, limits)):
            length, least = (options.integer(limit, 0) for limit in limits)
            short = (FilledDatum(NOWHERE, f"${{{name}:0:{length}}}"), *options.drawn("VCS_SHORTEN_DELIMITER", "…"))
            end = (
                (self.style("BRANCH"), Datum(NOWHERE, f"${{{name}: -{length}}}"))
                if strategy == "truncate_middle"
                else ()
            )
            shown = when(Test(f"${{#{name}}} -gt {max(length, least)}"), (*short, *end), shown)
        return (self.style("BRANCH"), *options.nodes(before, ""), *icon, *shown)

    def changes(self) -> ir.Nodes:
        repository, remote = self.repository, ir.Nodes()
        if "git-remotebranch" in repository.hooks:
            word = repository.value("REMOTE_BRANCH")
            differs = all_of(Filled(word), Test(f'{word} != "${_STATUS}LOCAL_BRANCH"'))
            remote = when(differs, self.piece("REMOTE_BRANCH", word))
        hooks = {"STAGED": "", "UNSTAGED": "", "UNTRACKED": "git-untracked"}
        is_dirty = any_of(*(repository.has(f"NUM_{kind}", hook) for kind, hook in hooks.items()))
        has_mark = bool(self.options.icon(self.scope, "VCS_DIRTY_ICON"))
        return (
            *remote,
            *when(is_dirty if has_mark else NEVER, self.piece("DIRTY", before="")),
            *(node for kind, hook in hooks.items() for node in self.counted(kind, f"NUM_{kind}", hook)),
            *self.counted("INCOMING_CHANGES", "COMMITS_BEHIND", "git-aheadbehind"),
            *self.counted("OUTGOING_CHANGES", "COMMITS_AHEAD", "git-aheadbehind"),
            *self.counted("STASH", "STASHES", "git-stash"),
        )
