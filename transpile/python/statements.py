"""Statements as lines of text, each with the line of the score that it came from."""

import ast
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from transpile.core import nodes as py, tree
from transpile.core.symbols import External, Symbol, Variable
from transpile.python import escaping
from transpile.python.expressions import ANY, ATOM, OPERATORS, WALRUS, Printer
from transpile.python.formatting import WIDTH
from transpile.python.names import Names
from transpile.source.text import Source, Span

_INDENT = "    "


class Place(NamedTuple):
    source: Source
    line: int


class Writer:
    """With `trace`, lines break where the score's do, and `places` maps each one."""

    def __init__(
        self, printer: Printer, names: Names, annotate: bool, trace: bool
    ) -> None:
        self.lines: list[str] = []
        self.places: list[Place | None] = []
        self.printer = printer
        self.has_forward_references = False
        self._names, self._annotate, self._trace = names, annotate, trace
        self._indent = ""
        self._place: Place | None = None
        self._quoted: Place | None = None
        self._gap = 0  # empty lines owed before the next one
        self._at_block_start = True
        self._code_lines = 0
        self._defined: set[Symbol] = set()
        self._annotated: set[str] = set()
        self._in_class = False

    def statements(self, block: tree.Block) -> None:
        for statement in block.statements:
            self.statement(statement)
        self.remarks(block.closing)

    def statement(self, statement: tree.Statement) -> None:
        if isinstance(statement, tree.Definition):
            self._gap = 1 if self._indent else 2
            self._place = self._place if self._indent else None
        self.remarks(statement.above)
        self._move_to(statement.span, whole=not statement.blocks)
        text = self.printer.text
        self.printer.comments = {} if self._trace else statement.within
        match statement:
            case tree.Assign():
                self._assignment(statement)
            case tree.Evaluate():
                self._line(self._value(statement.value), statement.beside)
            case tree.Update():
                sign = OPERATORS[type(statement.operator)][0]
                line = f"{text(statement.targets[0])} {sign}= "
                self._line(line + self._value(statement.value), statement.beside)
            case tree.Return():
                self._line(self._return(statement.value), statement.beside)
            case tree.Raise():
                self._line(f"raise {text(statement.value)}", statement.beside)
            case tree.Jump():
                self._line(statement.keyword, statement.beside)
            case tree.Delete(may_be_gone=True):
                name = text(py.Spelling(statement.variable))
                pop = f"{text(py.builtin('globals'))}().pop({name}, None)"
                self._line(pop, statement.beside)
            case tree.Delete(implicit=False):
                self._line(
                    f"del {self.printer.name(statement.variable)}", statement.beside
                )
            case tree.Declare():
                self._declaration(statement)
            case tree.Block():
                self.statements(statement)
            case tree.If():
                self._if(statement)
            case tree.Match():
                self._match(statement)
            case tree.While():
                self._suite(f"while {text(statement.value, WALRUS)}", statement.body)
            case tree.ForEach():
                targets = self._bound(statement.targets)
                self._suite(f"for {targets} in {text(statement.value)}", statement.body)
            case tree.Definition():
                self._definition(statement)

    def remarks(self, remarks: Iterable[str | None]) -> None:
        for remark in remarks:
            if remark is None:
                self._gap = max(self._gap, 1)
            else:
                self._emit(escaping.comment(remark))

    def _assignment(self, assign: tree.Assign) -> None:
        """`a = (b := 3)` is written as the chain `a = b = 3`."""
        variable, value = py.variable_of(assign.targets[0]), assign.value
        is_bare = not variable or not variable.needs_annotation or assign.targets[1:]
        if variable and not is_bare and (annotated := self._with_type(variable)):
            self._line(f"{annotated} = {self._value(value)}", assign.beside)
            return
        chain = [self._bound(assign.targets)]
        while isinstance(value, ast.NamedExpr):
            chain.append(self._bound([value.target]))
            value = value.value
        self._line(" = ".join([*chain, self._value(value)]), assign.beside)

    def _value(self, node: ast.expr) -> str:
        """In brackets, if comments end lines in it."""
        return self.printer.text(node, ATOM if self.printer.comments else ANY)

    def _bound(self, targets: Sequence[ast.expr]) -> str:
        """Targets that can carry no annotation, so that any goes on a line before."""
        for variable in filter(None, map(py.variable_of, targets)):
            if variable.needs_annotation:
                self._declaration(tree.Declare(variable, None))
            self._annotated.add(self._names[variable])
        return self.printer.listing(list(targets))

    def _declaration(self, declare: tree.Declare) -> None:
        line = None if declare.implicit else self._with_type(declare.variable)
        if line:
            self._line(line, declare.beside)
        elif declare.beside:
            self.remarks([declare.beside])

    def _with_type(self, variable: Variable) -> str | None:
        """`name: type`, unless the name has a type already or is a `global` here."""
        name = self.printer.name(variable)
        if name in self._annotated:
            return None
        self._annotated.add(name)
        return f"{name}: {self._annotation(variable.annotation)}"

    def _annotation(self, node: ast.expr) -> str:
        for each in py.walk(node):
            if isinstance(each, py.Reference) and each.symbol not in self._defined:
                self.has_forward_references |= not isinstance(
                    each.symbol, External | Variable
                )
        return self.printer.text(node)

    def _return(self, value: ast.expr) -> str:
        if isinstance(value, ast.Tuple):
            return f"return {self.printer.listing(value.elts)}"
        is_bare = py.is_none(value) and not isinstance(value, py.Null)
        return "return" if is_bare else f"return {self._value(value)}"

    def _if(self, statement: tree.If) -> None:
        for number, branch in enumerate(statement.blocks):
            if number:
                self._move_to(branch.head, whole=False)
            if branch.test is None:
                self._suite("else", branch)
            else:
                test = self.printer.text(branch.test, WALRUS)
                self._suite(f"{'elif' if number else 'if'} {test}", branch)

    def _match(self, statement: tree.Match) -> None:
        self._line(f"match {self.printer.text(statement.value)}:")
        self._indent += _INDENT
        for arm in statement.blocks:
            self._move_to(arm.head, whole=False)
            self._suite(f"case {self.printer.text(arm.test) if arm.test else '_'}", arm)
        self._indent = self._indent.removesuffix(_INDENT)

    def _definition(self, definition: tree.Definition) -> None:
        for decorator in definition.decorators:
            self._line(f"@{self.printer.text(decorator)}")
        name = self.printer.name(definition.symbol)
        outer = self._annotated, self._in_class
        if isinstance(definition, tree.Function):
            parameters = [
                (
                    self.printer.name(each)
                    if self._in_class and number == 0
                    else (
                        f"{self.printer.name(each)}:"
                        f" {self._annotation(each.annotation)}"
                    )
                )
                for number, each in enumerate(definition.symbol.parameters)
            ]
            result = self._annotation(definition.symbol.annotation)
            shared = self._names.globals_set_by(definition)
            own = [self._names[each] for each in definition.symbol.parameters]
            self._annotated, self._in_class = {*shared, *own}, False
            header = f"def {name}({', '.join(parameters)}) -> {result}"
            self._suite(header, definition.body, shared)
        elif isinstance(definition, tree.Class):
            bases = self.printer.listing(list(definition.bases))
            self._annotated, self._in_class = set(), True
            self._suite(
                f"class {name}({bases})" if bases else f"class {name}", definition.body
            )
        self._annotated, self._in_class = outer
        self._defined.add(definition.symbol)
        self._gap = 1 if self._indent else 2

    def _suite(self, header: str, body: tree.Block, shared: Iterable[str] = ()) -> None:
        self._line(f"{header}:", body.beside)
        self._indent += _INDENT
        self._at_block_start = True
        before = self._code_lines
        if shared:
            self._line(f"global {', '.join(shared)}")
        self.statements(body)
        if self._code_lines == before:
            self._line("pass")
        self._indent = self._indent.removesuffix(_INDENT)

    def _move_to(self, span: Span | None, whole: bool) -> None:
        """Note where the next lines come from, and quote that if asked to."""
        if span and (self._trace or self._annotate):
            self._place = Place(span.source, span.line)
        if self._trace and self._place:
            self.printer.lines = [self._place.line]
        if span and self._annotate:
            source = span.source
            last = (
                source.line_number(max(span.end - 1, span.start))
                if whole
                else span.line
            )
            for line in range(span.line, last + 1):
                if self._quoted != (source, line):
                    self._quoted = Place(source, line)
                    self.remarks([f"{line} | {source.typed.line(line).text.strip()}"])

    def _line(self, code: str, beside: str | None = None) -> None:
        if beside:
            remark = escaping.comment(beside)
            if len(f"{self._indent}{code}  {remark}") <= WIDTH:
                code = f"{code}  {remark}"
            else:
                self._emit(remark)
        self._emit(code)
        self._code_lines += 1
        if self._place and self.printer.lines:
            source = self._place.source
            self.places += [Place(source, line) for line in self.printer.lines[1:]]
            self.printer.lines = [self._place.line]

    def _emit(self, line: str) -> None:
        gap = 0 if self._at_block_start else self._gap
        self.lines += [*[""] * gap, self._indent + line]
        self.places += [self._place] * (gap + 1)
        self._gap, self._at_block_start = 0, False
