"""The language server. It checks scores as they are typed, and never runs one."""

from transpile.editor.server import serve

__all__ = ["serve"]
