"""C♭'s functions."""

from transpile.core import nodes as py
from transpile.core import tree
from transpile.core.flow import can_finish
from transpile.core.types import INT
from transpile.languages.cflat import model
from transpile.languages.cflat.statements import Statements


class Definitions(Statements):
    def declare_function(self, function: model.Function) -> None:
        name = function.name
        self.check_name(name)
        earlier = self.functions.setdefault(name.text, function)
        if earlier is not function:
            self.duplicate(name, earlier.span)
        if name.text == "main" and function.parameters:
            self.error(name.span, "`main` can take no parameters")
        if function.result:
            self.typed[function] = self.signature(function)

    def definition(self, function: model.Function) -> tree.Function:
        routine = self.routine_of(function)
        body = self.bodies.get(routine) or self.function_body(function, routine)
        if routine.name == "main" and routine.result is INT and can_finish(body):
            body.statements.append(tree.Return(py.constant(0), None))  # as in C
        return self.function(routine, body, function.span)
