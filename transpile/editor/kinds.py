"""The protocol's three names for each of the index's kinds of name."""

from typing import NamedTuple

from lsprotocol.types import CompletionItemKind as Item, SymbolKind as Symbol


class Kind(NamedTuple):
    symbol: Symbol
    item: Item
    token: str


KINDS = {
    "variable": Kind(Symbol.Variable, Item.Variable, "variable"),
    "constant": Kind(Symbol.Constant, Item.Constant, "variable"),
    "parameter": Kind(Symbol.Variable, Item.Variable, "parameter"),
    "field": Kind(Symbol.Field, Item.Field, "property"),
    "function": Kind(Symbol.Function, Item.Function, "function"),
    "method": Kind(Symbol.Method, Item.Method, "method"),
    "type": Kind(Symbol.Class, Item.Class, "type"),
    "struct": Kind(Symbol.Struct, Item.Struct, "struct"),
    "enum": Kind(Symbol.Enum, Item.Enum, "enum"),
    "member": Kind(Symbol.EnumMember, Item.EnumMember, "enumMember"),
    "module": Kind(Symbol.Module, Item.Module, "namespace"),
}
