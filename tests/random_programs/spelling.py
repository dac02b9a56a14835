"""A program's text. A language's own templates come before the C-like ones here."""

import re
from textwrap import indent

_TEMPLATES = {
    "call": "{name}({arguments})",
    "parameter": "{type} {name}",
    "declare": "{modifier}{type} {name} = {value};",
    "main": "{body}",
    "nothing": "",
    "is null": "{} == null",
    "and": "{} && {}",
    "or": "{} || {}",
    "evaluate": "{};",
    "break": "break;",
    "continue": "continue;",
    "delete": "delete {};",
    "enrol": "Score.parts < {};",
    "while": "while ({}) {}",
    "do": "do {1} while ({0});",
    "match": "match ({}) {{ 0 => {} 1 => {} _ => {} }}",
}
_TIGHT = {"name", "part", "call", "null", "fresh"}
_BRACKETED = re.compile(
    r"\[.*\]|\{\{.*\}\}|\(.*\)|[\w.]+[(\[].*[)\]]|\{\}\.\w+(\(.*\))?"
)


def text_of(program, language):
    speller = _Speller(language)
    text = "".join(speller.text(each) + "\n" for each in program.children)
    opening = [line for key, line in language.prelude.items() if key in text]
    return "".join(line + "\n" for line in dict.fromkeys(opening)) + text


class _Speller:
    def __init__(self, language):
        self.language = language
        self.templates = _TEMPLATES | language.templates

    def text(self, node):
        if special := getattr(self, node.kind + "_", None):
            return special(node, *node.children)
        spelt = self.operand if node.type else self.text
        template = self.templates[node.kind.replace("_", " ")]
        return template.format(*map(spelt, node.children))

    def operand(self, node):
        text = self.text(node)
        if node.kind in ("operation", "change"):
            is_tight = _BRACKETED.fullmatch(node.detail.template)
        else:
            is_tight = node.kind in _TIGHT or node.kind == "literal" and text[0] != "-"
        return text if is_tight else f"({text})"

    def listed(self, nodes):
        return ", ".join(map(self.text, nodes))

    def type(self, type):
        if type is None:
            return self.templates["nothing"]
        if type.name == "array":
            return self.type(type.parts[0]) + "[]"
        if type.name == "several":
            return ", ".join(map(self.type, type.parts))
        return self.language.type_names.get(type, type.name)

    def template(self, kind, type):
        return self.templates.get(f"{kind} {type.name}", self.templates[kind])

    def literal_(self, node):
        return node.detail[0]

    def null_(self, node):
        return "null"

    def name_(self, node):
        return node.detail.name

    def widen_(self, node, number):
        return self.text(number)

    def part_(self, node, whole, *index):
        return node.detail.template.format(self.operand(whole), *map(self.text, index))

    def operation_(self, node, *operands):
        return node.detail.template.format(*map(self.operand, operands))

    change_ = operation_

    def assign_(self, node, target, value, sign=""):
        spelt = self.operand if value.kind in ("assign", "update") else self.text
        return f"{self.text(target)} {sign}= {spelt(value)}"

    def update_(self, node, target, value):
        return self.assign_(node, target, value, node.detail.template.split()[1])

    def step_(self, node, target):
        by, is_after = node.detail
        sign = "++" if by > 0 else "--"
        return self.text(target) + sign if is_after else sign + self.text(target)

    def fresh_(self, node, *given):
        return f"{{{', '.join(map(self.operand, given))}}}"

    def several_(self, node, *results):
        return ", ".join(map(self.operand, results))

    def call_(self, node, *arguments):
        name = node.detail.name
        if node.detail.owner:
            name, arguments = f"{self.operand(arguments[0])}.{name}", arguments[1:]
        return self.templates["call"].format(
            name=name, arguments=self.listed(arguments)
        )

    def block_(self, node, *statements):
        lines = "\n".join(map(self.text, statements))
        if "\n" not in lines:
            return f"{{ {lines} }}"
        return f"{{\n{indent(lines, '    ')}\n}}"

    def main_(self, node, body):
        return self.templates["main"].format(body=self.text(body))

    def parameter(self, variable):
        template = self.templates["parameter"]
        return template.format(type=self.type(variable.type), name=variable.name)

    def result(self, function):
        if function.outcome in function.parameters:
            return function.outcome.name
        if function.outcome:
            return self.parameter(function.outcome)
        return self.type(function.result)

    def return_(self, node, *result):
        return self.templates["evaluate"].format(
            " ".join(["return", *map(self.text, result)])
        )

    def function_(self, node, body):
        return self.templates["function"].format(
            name=node.detail.name,
            parameters=", ".join(map(self.parameter, node.detail.parameters)),
            result=self.result(node.detail),
            body=self.text(body),
        )

    def alias_(self, node):
        alias, function = node.detail
        return self.templates["alias"].format(
            name=alias.name,
            types=", ".join(self.type(each.type) for each in function.parameters),
            result=self.type(function.result),
            function=function.name,
        )

    def struct_(self, node, *members):
        return f"struct {node.detail.name} {self.block_(node, *members)}"

    def declare_(self, node, value):
        variable = node.detail
        if value.kind == "fresh" and not value.children:
            return self.parameter(variable) + ";"
        return self.template("declare", variable.type).format(
            modifier=_modifier(variable),
            type=self.type(variable.type),
            name=variable.name,
            value=self.text(value),
        )

    def declare_several_(self, node, call):
        first, second = node.detail
        other = second.name if first.type == second.type else self.parameter(second)
        return (
            f"{_modifier(first)}{self.parameter(first)}, {other} = {self.text(call)};"
        )

    def receive_(self, node, *children):
        return f"{self.listed(children[:-1])} = {self.text(children[-1])};"

    def print_(self, node, *shown):
        return self.template("print", shown[0].type).format(self.listed(shown))

    def if_(self, node, test, then, otherwise):
        text = f"if ({self.text(test)}) {self.text(then)}"
        return f"{text} else {self.text(otherwise)}" if otherwise.children else text

    def count_(self, node, start, test, step, body):
        header = f"{self.text(start)} {self.text(test)}; {self.text(step)}"
        return f"for ({header}) {self.text(body)}"

    def range_(self, node, first, last, body):
        return self.templates["range"].format(
            name=node.detail.name,
            first=self.text(first),
            last=self.text(last),
            body=self.text(body),
        )

    def each_(self, node, items, body):
        is_plain = items.kind in _TIGHT
        return self.templates["each"].format(
            type=self.type(node.detail.type),
            name=node.detail.name,
            items=self.text(items) if is_plain else f"({self.text(items)})",
            body=self.text(body),
        )


def _modifier(variable):
    return variable.modifier and variable.modifier + " "
