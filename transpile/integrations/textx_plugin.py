"""The languages and their Python generators, for `textx check` and `textx generate`."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from typing import Any

from textx import GeneratorDesc, LanguageDesc, TextXError, metamodel_from_file
from textx.generators import gen_file, get_output_filename
from textx.metamodel import TextXMetaModel

import metamodels
from transpile import pipeline
from transpile.languages import LANGUAGES, Language
from transpile.running import destinations
from transpile.source import decoding
from transpile.source.diagnostics import Report, ScoreError
from transpile.source.lexicon import scan
from transpile.source.stack import stack_room
from transpile.source.text import Source, Span

_FRAMES = 10_000


class _CheckingMetaModel(TextXMetaModel):  # type: ignore[misc]
    """Gives textX's own model of a score that has passed all of our checks."""

    def __init__(self, language: Language, **options: Any) -> None:
        super().__init__(**options | {"autokwd": True})
        self._language = language

    def model_from_file(self, file_name: str, *_: Any, **options: Any) -> Any:
        with _as_textx_errors():
            return self._model(decoding.read(os.fspath(file_name), Report()))

    def model_from_str(
        self, model_str: str, file_name: str | None = None, **options: Any
    ) -> Any:
        with _as_textx_errors():
            return self._model(decoding.from_text(model_str, file_name or "<string>"))

    def _model(self, source: Source) -> Any:
        pipeline.check(source, self._language)
        syntax = import_module(
            f"transpile.languages.{self._language.name}.syntax"
        ).SYNTAX
        path = source.path if source.is_file else None
        with stack_room(_FRAMES):
            return super().model_from_str(scan(source, syntax.lexicon).code, path)


@contextmanager
def _as_textx_errors() -> Iterator[None]:
    try:
        yield
    except ScoreError as problem:
        first = next(each for each in problem.diagnostics if each.severity == "error")
        column = first.place.column if isinstance(first.place, Span) else None
        raise TextXError(
            f"\n{problem}", first.line, column, filename=first.path
        ) from None


def _metamodel(language: Language, **options: Any) -> TextXMetaModel:
    checking = _CheckingMetaModel(language, **options)
    return metamodel_from_file(
        metamodels.grammar_path(language.name), metamodel=checking
    )


def _generate(
    language: Language,
    metamodel: TextXMetaModel,
    model: Any,
    output_path: str | None,
    overwrite: bool,
    debug: bool = False,
    **options: Any,
) -> None:
    score = model._tx_filename
    module = get_output_filename(score, output_path, "py")

    def write() -> None:
        with _as_textx_errors():
            python = pipeline.check_file(score, language).to_python()
            destinations.write_text(python, module, [score], make_folder=True)

    gen_file(score, module, write, overwrite)


def __getattr__(name: str) -> LanguageDesc | GeneratorDesc:
    """The entry points in setup.cfg: `NAME` and `NAME_python` for each language."""
    language = LANGUAGES.get(name.removesuffix("_python"))
    if language is None:
        raise AttributeError(name)
    if name == language.name:
        return LanguageDesc(
            name,
            f"*{language.extension}",
            language.title,
            partial(_metamodel, language),
        )
    description = f"A Python module from a {language.title} score"
    return GeneratorDesc(
        language.name, "python", description, partial(_generate, language)
    )
