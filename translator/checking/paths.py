"""Finds, for each path through the code, the assignments that put a prompt together."""

from __future__ import annotations

from typing import NamedTuple

from dialects.code import nodes as code
from dialects.code.analysis import flow
from dialects.code.analysis.editing import assigns_of
from dialects.prompt import ir
from translator.checking.checked_file import CheckedFile
from translator.checking.sites import Site

_MOST_PATHS = 8


class Path(NamedTuple):
    sites: tuple[Site, ...]  # the words in a row
    is_whole: bool  # whether they make all of the prompt


Paths = tuple[Path, ...]


def paths_to(role: ir.Role, file: CheckedFile) -> list[Path]:
    names = [name for name, known in file.prompts.items() if known is role and name.isupper()]
    givers = [giver for name in names for giver in file.assignments.get(name, ())]
    if not givers:
        return []
    bodies = [*file.files.values()]
    functions = {placed.function for _, placed in givers}
    for statement, _, _ in file.statements:
        if isinstance(function := statement.command, code.Function) and function.name and function.name in functions:
            bodies.append(function.body.statements)
    finder = _Finder(names, {id(assign): file.site(assign, placed) for assign, placed in givers})
    for body in bodies:
        finder.ended += finder.function(body, (Path((), is_whole=False),))[1] or ()
    ended = [path for path in dict.fromkeys(finder.ended) if path.sites]
    # What another function or file adds may close what is open.
    added = [sites[0] for sites, is_whole in ended if not is_whole and sites[0] in finder.appended]
    return [
        Path(sites, is_whole and all(other.function == sites[0].function for other in added))
        for sites, is_whole in ended
    ]


class _Finder(flow.Forward[Paths]):
    """`sites` has the word of each assignment to one of `names`, by the assignment's id."""

    def __init__(self, names: list[str], sites: dict[int, Site | None]) -> None:
        super().__init__()
        self.names, self.sites = names, sites
        self.ended: list[Path] = []
        self.appended: set[Site] = set()

    def join(self, one: Paths, other: Paths) -> Paths:
        """Too many are thinned out, but each word stays on one of them."""
        kept = list(one)
        for path in other:
            has_new_word = any(all(site not in sites for sites, _ in kept) for site in path.sites)
            if path not in kept and (len(kept) < _MOST_PATHS or has_new_word):
                kept.append(path)
        return tuple(kept)

    def transfer(self, step: object, state: Paths) -> Paths:
        for assign in assigns_of(step):
            if id(assign) in self.sites:
                state = self.assigned(assign, self.sites[id(assign)], state)
        return state

    def assigned(self, assign: code.Assign, site: Site | None, paths: Paths) -> Paths:
        if site is None:
            return paths if assign.append or assign.value is None else self.anew(paths, Path((), is_whole=True))
        earlier = [
            index
            for index, piece in enumerate(site.pieces)
            if isinstance(piece.part, code.Parameter) and piece.part.name in self.names
        ]
        if assign.append or earlier == [0]:
            self.appended.add(site)
            return tuple(path if site in path.sites else path._replace(sites=(*path.sites, site)) for path in paths)
        if earlier not in ([], [len(site.pieces) - 1]):  # it goes on behind the earlier prompt
            paths = tuple(path._replace(is_whole=False) for path in paths)
        return self.anew(paths, Path((site,), is_whole=not earlier))

    def anew(self, paths: Paths, path: Path) -> Paths:
        self.ended += paths
        return (path,)
