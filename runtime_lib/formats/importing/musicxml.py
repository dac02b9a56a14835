"""A MusicXML file, plain or compressed, with its repeats played out."""

import io
import re
import warnings
import zipfile
import zlib
from contextlib import redirect_stderr
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring
from music21.musicxml.xmlToM21 import MusicXMLImporter

from runtime_lib.errors import MusicError
from runtime_lib.formats import decoding, inputs
from runtime_lib.formats.importing import playing, streams
from runtime_lib.formats.importing.preparing import prepare
from runtime_lib.formats.importing.staves import Stream
from runtime_lib.formats.markup import printable
from runtime_lib.timeline import Timeline

_CONTAINER = "META-INF/container.xml"
_SMALL_PRINT = re.compile(
    r"^\d*$|©|\(c\)|copyright|public domain|www\.|http", re.IGNORECASE
)
_EXPORT_AGAIN = "export it again as MusicXML from the program that made it"


def parse(given: inputs.Input) -> Timeline:
    data = _unpacked(given.data) if given.data.startswith(b"PK") else given.data
    root = _tree(data, given.encoding)
    if root.tag not in ("score-partwise", "score-timewise"):
        raise MusicError(
            f"it is XML, but not a MusicXML score: it begins with <{root.tag}>",
            help="export the music as MusicXML",
        )
    _check_durations(root)
    prepare(root)
    score = streams.read(_stream(root))
    if not score.bars:
        raise MusicError("it is MusicXML, but has no measures", help=_EXPORT_AGAIN)
    return playing.played_out(
        score._replace(
            title=score.title or _credit(root, "title", "center"),
            composer=score.composer or _credit(root, "composer", "right"),
        )
    )


def _unpacked(data: bytes) -> bytes:
    """The score within an .mxl archive."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            return _member(archive, _score_name(archive))
    except MusicError:
        raise
    # zipfile has no one exception for a damaged, locked or oddly packed archive.
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        OSError,
        RuntimeError,
        ValueError,
    ) as error:
        is_cut = isinstance(error, EOFError) or "not a zip" in str(error)
        cause = "cut short" if is_cut else f"unreadable ({error})"
        raise MusicError(f"its zip archive is {cause}", help=_EXPORT_AGAIN) from error


def _score_name(archive: zipfile.ZipFile) -> str:
    names = archive.namelist()
    listed: list[str] = []
    if _CONTAINER in names:
        container = _tree(_member(archive, _CONTAINER), None)
        listed = [each.get("full-path", "") for each in container.iter("rootfile")]
    likely = [
        name
        for name in names
        if name.lower().endswith((".xml", ".musicxml"))
        and not name.startswith(("META-INF/", "__MACOSX/"))
    ]
    for name in (*listed, *likely):
        if name in names:
            return name
    raise MusicError("it is a zip archive with no score in it", help=_EXPORT_AGAIN)


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    # Only for these does zipfile unpack no more than it is asked for.
    if archive.getinfo(name).compress_type > zipfile.ZIP_DEFLATED:
        raise MusicError("it is not packed as an .mxl file must be", help=_EXPORT_AGAIN)
    with archive.open(name) as file:
        return inputs.within_limit(file, "unpacked, it is")


def _tree(data: bytes, encoding: str | None) -> Element:
    text = decoding.document(data, encoding, r"<\?xml[^>]*encoding=[\"']([\w.-]+)")
    if not (text := text.strip()).startswith("<"):
        cause = "it is not XML" if text else "it is empty"
        raise MusicError(cause, help=_EXPORT_AGAIN)
    try:
        root: Element = fromstring(text)
    except DefusedXmlException as error:
        raise MusicError(
            "it declares XML entities, which are never expanded",
            help="write out their text, and remove the <!ENTITY> declarations",
        ) from error
    except ParseError as error:
        cause, line = str(error).partition(": line")[0], error.position[0]
        if cause in ("no element found", "unclosed token"):
            cause = "it is cut short"
        raise MusicError(
            f"its XML is damaged at line {line}: {cause}", help=_EXPORT_AGAIN
        ) from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]  # without any namespace
    return root


def _check_durations(root: Element) -> None:
    """music21 would take a negative one as it is, and move the music backwards."""
    for measure in root.iter("measure"):
        for value in (*measure.iter("duration"), *measure.iter("divisions")):
            if not re.fullmatch(r"\s*\+?\d{1,12}(\.\d*)?\s*", value.text or ""):
                raise MusicError(
                    f"its MusicXML is damaged in measure {measure.get('number', '?')}:"
                    f" <{value.tag}> cannot be {value.text or ''!r}",
                    help=_EXPORT_AGAIN,
                )


def _stream(root: Element) -> Stream:
    importer: Any = MusicXMLImporter()  # type: ignore[no-untyped-call]
    # music21 remarks on oddities both as warnings and straight to standard error.
    with (
        warnings.catch_warnings(record=True, action="always") as remarks,
        redirect_stderr(io.StringIO()),
    ):
        try:
            importer.xmlRootToScore(root, importer.stream)
        except Exception as error:  # a bad value surfaces as any kind of exception
            told = re.search(
                r"took place in m\. (\w+)", str([r.message for r in remarks])
            )
            number = told[1] if told else getattr(error, "measureNumber", "")
            place = f" in measure {number}" if number else ""
            said = re.sub(r"^In part .*?measure \(.*?\): ", "", str(error))
            cause = "a value is missing" if "NoneType" in said else said
            raise MusicError(
                f"its MusicXML is damaged{place}: {cause}", help=_EXPORT_AGAIN
            ) from error
    score: Stream = importer.stream
    return score


def _credit(root: Element, kind: str, side: str) -> str | None:
    """Some programs give the title and composer only as text atop the first page."""
    typed = root.findall(f"credit[credit-type='{kind}']/credit-words")
    placed = [
        words
        for credit in root.findall("credit")
        if credit.get("page", "1") == "1" and credit.find("credit-type") is None
        for words in credit.findall(f"credit-words[@justify='{side}']")
    ]
    texts = (printable(words.text or "") for words in typed + placed)
    return next((text for text in texts if not _SMALL_PRINT.search(text)), None)
