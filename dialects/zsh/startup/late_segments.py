"""A segment that arrives late is a slow job, and a function that takes its result and has the prompt drawn again.

Where both are found, the job runs in the foreground, and that function after the other hooks.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from dialects.code import nodes as code
from dialects.code.analysis import effects
from dialects.code.analysis.calls import definitions
from dialects.code.analysis.editing import SUCCESS, joined
from dialects.emitting.config import Event
from dialects.plan.editing import Editing, once_set
from dialects.reporting.diagnostics import Diagnostic, Level
from dialects.zsh.startup.widgets import widget_called

# Those of zsh-async that only manage its workers.
MANAGING = (
    "async_init", "async_start_worker", "async_stop_worker", "async_flush_jobs", "async_worker_eval",
    "async_register_callback", "async_unregister_callback", "async_process_results",
)  # fmt: skip
_SIGNS = ("kill", "zle", "async_job")


def called_at_once(work: Editing) -> None:
    running = {function.name for function in work.graph.reachable(work.program.hooks)}
    if not any(
        each.body.may_mention(sign) for name in running for each in work.program.functions[name] for sign in _SIGNS
    ):
        return
    jobs = _Jobs(work)
    for name in sorted(running):
        if not name.startswith("async_") and not name.startswith("_async_"):
            jobs.rewrite(name)


class _Jobs:
    def __init__(self, work: Editing) -> None:
        self.work, self.count = work, 0
        self.function = ""  # the one that is being rewritten
        self.has_changed = False
        self.later: list[Callable[[code.Statement], code.Statement]] = []  # changes to all of that function

    def rewrite(self, name: str) -> None:
        self.function, self.has_changed = name, False
        body = _with_statements(self.work.body(name), self.in_foreground)
        if self.has_changed:
            while self.later:
                body = _with_statements(body, self.later.pop())
            self.work.define(name, body)
            for each in {name, *(function.name for function in self.work.graph.reachable(self.work.program.hooks))}:
                self.leave_jobs_out(each, self.process_ids())

    def in_foreground(self, statement: code.Statement) -> code.Statement:
        steps = self.by_signal(statement) or self.by_descriptor(statement) or self.by_worker(statement)
        return code.Statement(code.Group(steps), statement.span) if steps else statement

    def arriving(
        self, handler: str, statement: code.Statement, *arguments: code.Word, is_slow: bool = True
    ) -> code.Statement:
        """Adds the hook that calls the handler. Returns the statement that says that a result is there."""
        self.has_changed, self.count = True, self.count + 1
        flag, name = f"_ptrans_has_result{self.count}", f"_ptrans_take_result{self.count}"
        self.work.define(name, once_set(flag, (code.Statement(code.call(handler, *arguments), statement.span),)))
        self.work.add_hook(Event.PROMPT, code.call(name))
        self.leave_jobs_out(handler, set())
        if is_slow:
            message = f"what {handler} shows came from the background; here the prompt waits for it"
            remark = Diagnostic("late-segment", Level.APPROXIMATED, message, statement.span)
            self.work.motion.remarks.append((name, remark))
        self.work.motion.carried.add(("a job", handler))
        return code.Statement(code.assignment(flag, "1"), statement.span)

    def by_signal(self, statement: code.Statement) -> code.Block:
        """`job &!`, where the job ends with `kill -USR1 $$`."""
        if not statement.background:
            return ()
        inner = definitions(self.work.body(self.function)).get(code.command_name(statement.command) or "", [])
        functions = [*self.work.graph.reachable((statement, *(each.body for each in inner))), *inner]
        signals = set(filter(None, map(_signal_sent, code.walk((statement, *functions)))))
        if len(signals) != 1 or not (handler := self.handler_of(signals.pop())):
            return ()
        job = replace(statement, background=False)
        if file := _shared_file((job, *functions), self.work.body(handler)):
            return self.through_variable(job, [each.name for each in functions], handler, file)
        return code.Statement(code.Group((job,), subshell=True), statement.span), self.arriving(handler, statement)

    def through_variable(self, job: code.Statement, functions: list[str], handler: str, file: code.Word) -> code.Block:
        """What the job writes to a file becomes its output, so that the prompt text in it can be followed."""
        result = f"_ptrans_result{self.count + 1}"

        def printing(statement: code.Statement) -> code.Statement:
            return replace(statement, redirects=tuple(each for each in statement.redirects if _written(each) != file))

        def reading(node: code.Code) -> code.Code:
            return code.Parameter(result) if _file_read(node) == file else node

        for name in self.work.program.functions.keys() & set(functions):
            self.work.define(name, _with_statements(self.work.body(name), printing))
        self.work.define(handler, code.rewrite(self.work.body(handler), reading))
        self.later.append(printing)  # for a function that the hook defines
        script = self.work.program.script(_with_statements((job,), printing))
        return _taken(result, script, job), self.arriving(handler, job)

    def handler_of(self, signal: str) -> str | None:
        traps = (text.split() for text in reversed(self.work.state.callbacks) if text.startswith("trap "))
        names = [f"TRAP{signal}", *(words[1] for words in traps if words[2:] in ([signal], [f"SIG{signal}"]))]
        return next((name for name in names if name in self.work.program.functions), None)

    def by_descriptor(self, statement: code.Statement) -> code.Block:
        """`exec {fd}< <(job)`, with a handler that `zle -F` has read from it."""
        if code.command_name(statement.command) not in ("exec", "sysopen"):
            return ()
        jobs = [node for node in code.walk(statement, effects.outside_scripts) if isinstance(node, code.Output)]
        commands = (node for node in code.walk(self.work.body(self.function)) if isinstance(node, code.Simple))
        handlers = {code.sketch(each.words[-1]) for each in commands if widget_called(each) == "-F" and each.words[3:]}
        if len(handlers) != 1 or (handler := handlers.pop()) not in self.work.program.functions:
            return ()
        if not jobs and any(
            isinstance(node, code.Literal) and node.text == "/dev/null" for node in code.walk(statement)
        ):
            return (self.arriving(handler, statement, is_slow=False),)  # it only waits for the next line to start
        if [job.opener for job in jobs] != ["<("]:
            return ()
        result = f"_ptrans_result{self.count + 1}"
        if not (body := _reading_from(self.work.body(handler), result)):
            return ()
        self.work.define(handler, body)
        return _taken(result, jobs[0].script, statement), self.arriving(handler, statement, (code.Literal("0"),))

    def by_worker(self, statement: code.Statement) -> code.Block:
        """zsh-async's `async_job worker job arguments`, whose callback gets the job's name, status and output."""
        command = statement.command
        if not (isinstance(command, code.Simple) and code.command_name(command) == "async_job" and command.words[2:]):
            return ()
        if not (handler := self.callback_of(command.words[1])):
            return ()
        result, status = f"_ptrans_result{self.count + 1}", f"_ptrans_result_status{self.count + 1}"
        quiet = (code.Redirect("2>", (code.Literal("/dev/null"),)),)
        script = self.work.program.script((code.Statement(code.Simple(command.words[2:]), statement.span, quiet),))
        saving = code.Simple(assigns=(code.Assign(status, code.reference("?")),))
        rest = ((code.Literal(text),) for text in ("0", "", "0"))  # its duration, its errors, and whether more follow
        arriving = self.arriving(
            handler, statement, command.words[2], code.reference(status), code.reference(result), *rest
        )
        return _taken(result, script, statement), code.Statement(saving, statement.span), arriving

    def callback_of(self, worker: code.Word) -> str | None:
        program = self.work.program
        known = program.values.get("ASYNC_CALLBACKS")
        pairs = list(known.items()) if isinstance(known, dict) else []
        texts = (text.split() for text in self.work.state.callbacks)
        pairs += [(words[1], words[2]) for words in texts if words[0] == "async_register_callback" and words[2:]]
        for call in program.calls("async_register_callback"):
            pairs += [(code.sketch(call.words[1]), code.sketch(call.words[2]))] if call.words[2:] else []
        names = {function for name, function in pairs if name in (code.sketch(worker), program.constant(worker))}
        return names.pop() if len(names) == 1 and names <= program.functions.keys() else None

    def process_ids(self) -> set[str]:
        assigns = (node for node in code.walk(self.work.body(self.function)) if isinstance(node, code.Assign))
        return {assign.name for assign in assigns if "!" in self.work.graph.direct(assign).reads} | {"!"}

    def leave_jobs_out(self, name: str, process_ids: set[str]) -> None:
        """Takes out what starts, stops and waits for jobs. `$!` would now be a job of the user's own."""

        def changed(statement: code.Statement) -> code.Statement:
            command = statement.command
            called = effects.arguments_of(command)[0] if isinstance(command, code.Simple) else ""
            is_about_job = called in ("kill", "disown", "wait") and process_ids & self.work.graph.direct(command).reads
            is_closing = code.command_name(command) == "exec" and all(
                code.literal(each.target) == "-" for each in statement.redirects
            )
            is_managing = called in MANAGING or widget_called(command) == "-F" or _signal_sent(command)
            is_idle = is_about_job or is_managing or (is_closing and statement.redirects)
            return replace(statement, command=SUCCESS.command, redirects=()) if is_idle else statement

        def without_id(node: code.Code) -> code.Code:
            return code.Literal("0") if node == code.Parameter("!") else node

        if name in self.work.program.functions:
            old = self.work.body(name)
            if any(changed(node) is not node for node in code.walk(old) if isinstance(node, code.Statement)):
                self.work.define(name, code.rewrite(_with_statements(old, changed), without_id))
            elif name == self.function:
                self.work.define(name, code.rewrite(old, without_id))


def _with_statements(block: code.Block, change: Callable[[code.Statement], code.Statement]) -> code.Block:
    return code.rewrite(block, lambda node: change(node) if isinstance(node, code.Statement) else node)


def _plain(word: code.Word) -> code.Word:
    """The same for each way to quote it."""
    parts = (code.Literal(part.text) if isinstance(part, code.Literal) else part for part in code.flattened(word))
    return joined(tuple(parts))


def _written(redirect: code.Redirect) -> code.Word | None:
    return _plain(redirect.target) if redirect.operator.rstrip("|!") in (">", ">>") else None


def _file_read(node: code.Code) -> code.Word | None:
    """For `$(<file)` and `$(cat file)`."""
    match node:
        case code.Output(script=code.Script(statements=(code.Statement(command=code.Simple(words=words)) as only,))):
            files = [*words[1:], *(each.target for each in only.redirects if each.operator == "<")]
            if len(files) == 1 and list(map(code.sketch, words[:1])) in ([], ["cat"]):
                return _plain(files[0])
    return None


def _shared_file(job: object, handler: code.Block) -> code.Word | None:
    """The one file that the job writes, and that the handler reads whole."""
    written = [_written(node) for node in code.walk(job) if isinstance(node, code.Redirect)]
    files = [file for file in map(_file_read, code.walk(handler)) if file and file in written]
    return files[0] if len(files) == 1 else None


def _signal_sent(node: code.Code) -> str:
    """For a `kill` of the shell itself."""
    if not isinstance(node, code.Simple):
        return ""
    name, arguments = effects.arguments_of(node)
    if name != "kill" or not arguments[1:] or list(code.flattened(arguments[-1])) != [code.Parameter("$")]:
        return ""
    return code.sketch(arguments[-2]).lstrip("-").upper().removeprefix("SIG")


def _taken(name: str, script: code.Script, statement: code.Statement) -> code.Statement:
    assign = code.Assign(name, (code.Quoted((code.Output(script),)),), span=statement.span)
    return code.Statement(code.Simple(assigns=(assign,)), statement.span)


def _reading_from(body: code.Block, result: str) -> code.Block:
    """A handler's statements, with a variable in the place of its descriptor. Empty unless it reads just once."""
    given = (code.Redirect("<<<", code.reference(result)),)

    def is_reading(node: code.Code) -> bool:
        if not isinstance(node, code.Statement):
            return False
        name, arguments = effects.arguments_of(node.command) if isinstance(node.command, code.Simple) else ("", ())
        has_option = name == "read" and "u" in effects.split_options(arguments, "dktu")[0]
        return has_option or any(each.operator == "<&" and code.literal(each.target) != "-" for each in node.redirects)

    def changed(node: code.Code) -> code.Code:
        match node:
            case code.Output(
                script=code.Script(statements=(code.Statement(command=code.Simple() as command) as only,))
            ):
                if is_reading(only) and list(map(code.sketch, command.words)) in ([], ["cat"]):
                    return code.Parameter(result)
            case code.Statement(command=code.Simple(words=(_, *_)) as command) if is_reading(node):
                return replace(node, command=_without_descriptor(command), redirects=given)
            case code.Statement(command=code.While() | code.Group()) if is_reading(node):
                return replace(node, redirects=given)
        return node

    return code.rewrite(body, changed) if sum(map(is_reading, code.walk(body))) == 1 else ()


def _without_descriptor(command: code.Simple) -> code.Simple:
    if code.command_name(command) != "read":
        return command
    options, names = effects.split_options(command.words[1:], "dktu")
    kept: list[code.Word] = [(code.Literal(f"-{letter}", quoted=False),) for letter in options if letter not in "dtu"]
    kept += [(code.Literal("-d", quoted=False),), options["d"]] if "d" in options else []
    return replace(command, words=(command.words[0], *kept, *names))
