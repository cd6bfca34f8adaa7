"""Rewrites zsh's short forms of `if` and of loops as the long ones, which shfmt reads. Lines keep their numbers."""

import re

_CONDITION = r"(?:!\s*)?(?:\[\[.*\]\]|\(\(.*\)\))"
_NAMES = r"(?:\s+(?!in\b)\w+)"
_FOR_SEVERAL = re.compile(rf"((?:^|[;{{])\s*)for({_NAMES}{{2,}})\s+in\s+(.*?)(?=;\s*do\b|;?\s*(?:\s#.*)?$)")
_FOR = re.compile(rf"^(\s*for{_NAMES}+)\s*\((.*?)\)(?=\s*(?:;|do\b|\{{|$)|\s+[a-z]\w*\s)\s*;?\s*(.*)$")
_WORDS = r"""(?:[^;'"]|'[^']*'|"[^"]*")*"""
_FOR_ONE_COMMAND = re.compile(rf"^(\s*for{_NAMES}+\s+in\s{_WORDS});(?!.*\bdo\b)\s*([a-zA-Z_({{].*)$")
_REPEAT = re.compile(r"""^(\s*)repeat\s+"?(\d+|\$#?\w+|\$\{.*?\}|\$\(\(.*?\)\))"?(?=[\s;]|$)""")
_FOR_COUNTING = re.compile(r"^(\s*for\s*\(\([^;]*;[^;]*;.*?\)\))(?=[\s;]|$)\s*;?\s*(.*)$")
_FOREACH = re.compile(r"^(\s*)foreach(\s[\w\s]+)\((.*)\)\s*;?\s*$")
_ONE_COMMAND = re.compile(
    r"^(\s*(if|while)\s+(?:\[\[(?:(?!\]\]).)*\]\]|\(\((?:(?!\)\)).)*\)\)))\s+(?!then\b|do\b)([a-zA-Z_](?:(?!\s#)[^;\\])*)$"
)
_OPENING = re.compile(rf"^(\s*)(?:\}}\s*(?=el))?((?:el)?if|while)\s+({_CONDITION})\s*\{{(?=\s|$)(.*)$")
_ELSE = re.compile(r"\}\s*else\s*\{")
_EMPTY_FUNCTION = re.compile(r"(\(\)\s*)\{\}")


def lengthened(text: str) -> str:
    lines = text.split("\n")
    closers: list[tuple[str, str]] = []  # the indentation of each open short form, and the word that ends it
    for row, line in enumerate(lines):
        indentation = line[: len(line) - len(line.lstrip())]
        ending = ""
        if found := _REPEAT.match(line):
            counter = f"rounds_left_{row}"  # one for each loop, since they may nest
            line = f"{found[1]}for (( {counter} = {found[2]}; {counter} > 0; {counter}-- )){line[found.end() :]}"
        if found := _ONE_COMMAND.match(line):
            line = f"{found[1]}; then {found[3]}; fi" if found[2] == "if" else f"{found[1]}; do {found[3]}; done"
        if found := _FOREACH.match(line):
            line, ending = f"{found[1]}for{found[2]} in {found[3]}; do", "done"
        elif found := _FOR.match(line) or _FOR_COUNTING.match(line) or _FOR_ONE_COMMAND.match(line):
            *header, rest = found.groups()
            head = " in ".join(header) + ";"
            if rest.startswith("{"):
                line, ending = f"{head} do {rest[1:]}", "done"
            else:
                line = f"{head} {rest}" if re.match(r"do\b|#|$", rest) else f"{head} do {rest}; done"
        elif found := _OPENING.match(line):
            line = f"{found[1]}{found[2]} {found[3]}; {'do' if found[2] == 'while' else 'then'} {found[4]}"
            ending = {"if": "fi", "while": "done"}.get(found[2], "")
        if ending:
            closers.append((indentation, ending))
        if closers and closers[-1][0] == indentation:
            line = _ELSE.sub("else " if line.lstrip().startswith("}") else "; else ", line)
            if line.strip() in ("}", "end"):
                line = indentation + closers.pop()[1]
            elif re.search(r"\s\}\s*$", line) and (ending or found):
                line = f"{line.rstrip()[:-1].rstrip('; ')}; {closers.pop()[1]}"
        lines[row] = _EMPTY_FUNCTION.sub(r"\1{ :; }", _FOR_SEVERAL.sub(_as_while, line))
    return "\n".join(lines)


def _as_while(loop: re.Match[str]) -> str:
    """`for key value in …` takes several words in each round."""
    names = loop[2].split()
    left = f"{'_'.join(names)}_left"
    taken = " ".join(f"{name}=${{{left}[{number}]}}" for number, name in enumerate(names, 1))
    rest = f'{left}=("${{(@){left}[{len(names) + 1},-1]}}")'
    return f"{loop[1]}{left}=({loop[3]}); while (( $#{left} )) && {{ {taken}; {rest}; }}"
