"""What may be said at one point of a program."""

from typing import NamedTuple

from random_programs.nodes import Signature, Variable


class Scope(NamedTuple):
    variables: tuple[Variable, ...] = ()
    functions: tuple[Signature, ...] = ()
    function: Signature | None = None
    in_loop: bool = False
    late: tuple[Variable, ...] = ()  # globals that may have no value yet

    @property
    def generic(self):
        return self.function and self.function.generic

    def seeing(self, *variables):
        return self._replace(variables=self.variables + variables)

    def calling_only(self, function):
        return self._replace(functions=(function,))

    def after(self, node):
        """This scope, with whatever a statement declares."""
        match node.kind, node.detail:
            case "declare", variable:
                return self.seeing(variable)
            case "declare_several", variables:
                return self.seeing(*variables)
            case ("function", function) | ("alias", (function, _)):
                return self._replace(functions=(*self.functions, function))
        return self
