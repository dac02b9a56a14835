"""Random integer programs, their text in three languages, and what they must print.

The evaluator here shares no code with the transpiler.
"""

import operator
import random
from contextlib import suppress

VARIABLES = ("x", "y", "z")
COMPARISONS = {
    "<": operator.lt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}


class Maker:
    """Programs are nested tuples. Every loop ends, and no divisor is 0."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.loops = 0

    def pick(self, *choices):
        return self.random.choice(choices)

    def number(self, names, depth=2):
        kind = self.pick(
            "literal",
            "name",
            "name",
            *["+", "-", "*", "/", "%", "step", "say"] * bool(depth),
        )
        if kind == "literal":
            return kind, self.random.randint(-9, 9)
        if kind == "name":
            return kind, self.pick(*names)
        if kind == "step":
            return (
                kind,
                self.pick(*VARIABLES),
                self.pick(1, -1),
                self.pick("before", "after"),
            )
        left = self.number(names, depth - 1)
        if kind == "say":
            return kind, left
        if kind in "*/%":
            return kind, left, ("literal", self.pick(-3, -2, 2, 3, 5))
        return kind, left, self.number(names, depth - 1)

    def truth(self, names, depth=1):
        kind = self.pick(*COMPARISONS, *["&&", "||", "!"] * depth)
        if kind in COMPARISONS:
            return kind, self.number(names, 1), self.number(names, 1)
        return kind, *(self.truth(names, 0) for _ in range(1 if kind == "!" else 2))

    def block(self, names=VARIABLES, depth=3):
        return [self.statement(names, depth) for _ in range(self.random.randint(1, 4))]

    def statement(self, names, depth):
        in_loop = len(names) > len(VARIABLES)
        kind = self.pick(
            "set",
            "set",
            "print",
            "print",
            *["if", "for"] * bool(depth),
            *["jump", "skip"] * in_loop,
        )
        if kind == "set":
            return kind, self.pick(*VARIABLES), self.number(names)
        if kind == "print":
            return kind, self.number(names)
        if kind == "jump":
            return "if", self.truth(names), [(self.pick("break", "continue"),)], []
        if kind == "skip":  # the counter only ever moves towards its end
            return (
                "set",
                names[-1],
                ("+", ("name", names[-1]), ("literal", self.direction)),
            )
        if kind == "if":
            return (
                kind,
                self.truth(names),
                self.block(names, depth - 1),
                self.block(names, depth - 1),
            )
        self.loops += 1
        counter, outer = f"n{self.loops}", getattr(self, "direction", 1)
        self.direction = self.pick(1, 2, -1)
        bound = self.pick(
            ("literal", self.random.randint(-3, 4)),
            ("%", ("name", self.pick(*names)), ("literal", 4)),
        )
        step, first = self.direction, self.random.randint(-2, 3)
        body = self.block((*names, counter), depth - 1)
        self.direction = outer
        return kind, counter, first, bound, step, body


class Break(Exception):
    pass


class Continue(Exception):
    pass


class Evaluator:
    def __init__(self, program):
        self.values = dict(zip(VARIABLES, (1, -7, 4), strict=True))
        self.printed = []
        self.run(program)

    def value(self, node):
        match node:
            case "literal", number:
                return number
            case "name", name:
                return self.values[name]
            case "step", name, by, when:
                self.values[name] += by
                return self.values[name] - (by if when == "after" else 0)
            case "say", inner:
                self.printed.append(self.value(inner))
                return self.printed[-1]
            case "!", inner:
                return not self.value(inner)
            case "&&", left, right:
                return self.value(left) and self.value(right)
            case "||", left, right:
                return self.value(left) or self.value(right)
        sign, a, b = node[0], self.value(node[1]), self.value(node[2])
        if sign in "/%":
            quotient = abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)
            return quotient if sign == "/" else a - quotient * b
        return (
            {"+": operator.add, "-": operator.sub, "*": operator.mul} | COMPARISONS
        )[sign](a, b)

    def run(self, block):
        for statement in block:
            match statement:
                case "set", name, value:
                    self.values[name] = self.value(value)
                case "print", value:
                    self.value(("say", value))
                case "if", test, then, otherwise:
                    self.run(then if self.value(test) else otherwise)
                case "for", counter, first, bound, step, body:
                    self.values[counter] = first
                    with suppress(Break):
                        while self.value(loop_test(counter, bound, step)):
                            with suppress(Continue):
                                self.run(body)
                            self.values[counter] += step
                case (jump,):
                    raise Break if jump == "break" else Continue


def loop_test(counter, bound, step):
    return "<" if step > 0 else ">=", ("name", counter), bound


def text_of(program, language):
    say = "_say[{}]" if language == "beats" else "say({})"
    signs = {"==": "=:=", "!=": "=/="} if language == "beats" else {}

    def value(node):
        match node:
            case "literal" | "name", text:
                return f"({text})"
            case "step", name, by, when if language == "beethoven":
                return f"(({name} = {name} + {by}) - {by if when == 'after' else 0})"
            case "step", name, by, when:
                sign = "++" if by > 0 else "--"
                return f"({name}{sign})" if when == "after" else f"({sign}{name})"
            case "say", inner:
                return say.format(value(inner))
            case "!", inner:
                return f"!{value(inner)}"
        return f"({value(node[1])} {signs.get(node[0], node[0])} {value(node[2])})"

    def block(statements):
        return "{\n" + "\n".join(map(statement, statements)) + "\n}"

    def statement(node):
        match node:
            case "set", name, new:
                return f"{name} = {value(new)};"
            case "print", inner:
                return value(("say", inner)) + ";"
            case "if", test, then, otherwise:
                return f"if ({value(test)}) {block(then)} else {block(otherwise)}"
            case "for", n, first, bound, step, body:
                test = value(loop_test(n, bound, step))
                return (
                    f"for (int {n} = {first}; {test}; {n} = {n} + {step}) {block(body)}"
                )
        return f"{node[0]};"

    body = f"int x = 1; int y = -7; int z = 4;\n{block(program)}"
    return {
        "beats": "import io; func _say[int n] returns [int] { io.log[n, '\\n']; return n; }"
        f"\nfunc start[None] returns [None] {{ {body} }}",
        "beethoven": f"func say(int n) -> n {{ print(n, '\\n'); }}\n{body}",
        "cflat": f"def say(int n) {{ print(n); return n; }}\n{body}",
    }[language]
