"""A whole Beats++ program: its files, with their imports, aliases and functions."""

import re

from transpile.core import literals, tree
from transpile.core import nodes as py
from transpile.core.control import copy_null_safely
from transpile.core.effects import Analysis, Effects
from transpile.core.index import Index
from transpile.core.packages import Packages
from transpile.core.symbols import Namespace, Routine, Symbol
from transpile.core.types import UNKNOWN
from transpile.languages.beats import library, model
from transpile.languages.beats.definitions import Definitions
from transpile.languages.beats.syntax import SYNTAX
from transpile.languages.beats.types import ValueAlias
from transpile.source.diagnostics import Report
from transpile.source.lexicon import without_invisibles
from transpile.source.model import Node, Token
from transpile.source.parsing import parse
from transpile.source.text import Source, Span

_IMPORTED_PATH = re.compile(r"(?m)^[ \t]*import\b[\w, \t]*[\"'‘“]([^\"'’”\n]+)")


def lower(source: Source, report: Report, index: Index | None = None) -> tree.Module:
    program = _Program(source, report)
    functions = program.check(source, is_score=True)
    entry = functions.get("start") or functions.get("main")
    module = tree.Module(program.files, entry if isinstance(entry, Routine) else None)
    if program.has_null:
        copy_null_safely(module)
    if program.has_constant_music and not report.has_errors:
        _check_constants_stay(module, report)
    return module


class _Program:
    def __init__(self, source: Source, report: Report) -> None:
        self.report = report
        self.libraries = library.libraries(source.stem)
        self.packages = Packages(source, report, self.check, _IMPORTED_PATH.findall)
        self.files: list[tree.Block] = []
        self.has_null = self.has_constant_music = False

    def check(self, source: Source, is_score: bool = False) -> dict[str, Symbol]:
        """Lower one file, and give its functions."""
        root = parse(source, SYNTAX, model.Program)
        self.has_null |= bool(re.search(r"\bnull\b", source.text))
        file = _File(self, is_score)
        self.files.append(tree.Block(file.lower_parts(root), root.span))
        self.has_constant_music |= any(
            v.is_constant and v.type.copy for v in file.declared
        )
        return file.functions


class _File(Definitions):
    def __init__(self, program: _Program, is_score: bool) -> None:
        super().__init__(program.report, program.libraries)
        self.functions: dict[str, Symbol] = {}
        self._program, self.is_score = program, is_score
        self._imports: list[tuple[Token, Symbol]] = []

    def lower_parts(self, root: model.Program) -> list[tree.Statement]:
        lowered: list[tree.Statement] = []
        self._check_order(root)
        self._warn_of_arrows(root.span.source)
        for part in root.parts:
            if isinstance(part, model.Import):
                self._import(part)
            elif isinstance(part, model.Alias):
                lowered += self.alias(part)
        self.has_null = self._program.has_null
        functions = [part for part in root.parts if isinstance(part, model.Function)]
        has_start = any(function.name.text == "start" for function in functions)
        routines = [self.signature(function, has_start) for function in functions]
        self.functions = {
            f.name.text: r for f, r in zip(functions, routines, strict=True)
        }
        for part in root.parts:
            if not isinstance(part, model.Import | model.Alias | model.Function):
                self._misplaced(part)
        for function, routine in zip(functions, routines, strict=True):
            definition = self.definition(function, routine)
            lowered += [*self.lasting, definition]
            self.lasting = []
        if not self.report.has_errors:
            self._warn_of_unused()
        return lowered

    def _check_order(self, root: model.Program) -> None:
        has_code = False
        for part in root.parts:
            if isinstance(part, model.Import | model.Alias) and has_code:
                what = "an import" if isinstance(part, model.Import) else "an alias"
                cure = "imports come first, then aliases, then functions"
                self.error(part.span, f"{what} must come before the functions", cure)
            has_code |= isinstance(part, model.Function)

    def _warn_of_arrows(self, source: Source) -> None:
        for comment in source.comments:
            if source.text[comment.end - 1] == "→":
                arrow = Span(source, comment.end - 1, comment.end)
                self.report.warn(
                    arrow, "this comment ends in an arrow", "end it with `-->`"
                )

    def _misplaced(self, node: Node) -> None:
        if isinstance(node, model.Declaration):
            cure = "declare it inside a function; for a fixed value, use `#alias`"
            self.error(node.span, "Beats++ has no global variables", cure)
            for each in node.variables:
                self.scope.names[each.name.text] = ValueAlias(each.name.text, UNKNOWN)
        elif node.span.text != ";":
            cure = "put it inside `func start[None] returns [None] { ... }`"
            self.error(node.span, "a statement must stand inside a function", cure)

    def _warn_of_unused(self) -> None:
        for name, symbol in self._imports:
            if not symbol.used:
                self.report.warn(
                    name.span,
                    f"`{name.text}` is imported but never used",
                    "use it, or remove it",
                )
        for variable in self.declared:
            if not variable.used and variable.span:
                self.report.warn(
                    variable.span,
                    f"`{variable.name}` is never used",
                    "use it, or remove it",
                )

    # Imports

    def _import(self, node: model.Import) -> None:
        if not node.ended:
            end = node.span._replace(start=node.span.end)
            self.report.warn(end, "this import lacks its `;`", "add one")
        origin = node.library or node.path
        if origin is None:
            for name in node.names:
                self._import_names([name], name, name.text)
        else:
            path = literals.string(origin, self.report) if node.path else origin.text
            self._import_names(list(node.names), origin, without_invisibles(path))

    def _import_names(self, names: list[Token], origin: Token, path: str) -> None:
        members = self.libraries.get(path) or self._package(path, origin)
        if members is None:
            self.scope.names |= {n.text: ValueAlias(n.text, UNKNOWN) for n in names}
            return
        if not names:
            self.scope.names |= members
        for name in names:
            is_library = path in self.libraries
            whole = name.text == path if is_library else not name.text.startswith("_")
            if name.text in members:
                symbol = members[name.text]
                symbol.used = False
            elif whole and len(names) == 1:
                earlier = self.scope.names.get(name.text)
                is_repeat = (
                    isinstance(earlier, Namespace) and earlier.members is members
                )
                symbol = (
                    earlier
                    if earlier and is_repeat
                    else Namespace(name.text, members, name.span)
                )
            else:
                message = f"{path} has no function named `{name.text}`"
                self.error(
                    name.span, message, self.suggestion(name.text, [*members, path])
                )
                symbol = ValueAlias(name.text, UNKNOWN)
            self.bind(name, symbol)
            self._imports.append((name, symbol))

    def _package(self, path: str, origin: Token) -> dict[str, Symbol] | None:
        if re.fullmatch(r"\w+", path) and (
            hint := self.suggestion(path, self.libraries)
        ):
            self.error(origin.span, f"there is no library named `{path}`", hint)
            return None
        has_ending = re.search(r"\.\w+$", path)
        return self._program.packages.load(
            path if has_ending else f"{path}.bpm", origin.span
        )


def _check_constants_stay(module: tree.Module, report: Report) -> None:
    """A measure is passed by reference, so a call could change a constant one."""
    analysis = Analysis(module)
    for statement in tree.descendants(*module.files):
        effects = Effects()
        analysis.gather(statement, effects)
        opaque = any(
            isinstance(n, py.Action) and n.is_opaque for n in statement.landmarks
        )
        for variable in effects.changed:
            if variable.is_constant and statement.span and not opaque:
                report.error(
                    statement.span.find_word(variable.name),
                    f"`{variable.name}` is a constant, but this call changes it",
                    help="copy it to a new variable, and pass that",
                )
