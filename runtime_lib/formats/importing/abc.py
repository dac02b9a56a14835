"""An ABC file as a timeline."""

from music21 import converter

from runtime_lib.formats.importing import streams
from runtime_lib.formats.inputs import Input
from runtime_lib.timeline import Timeline


def parse(given: Input) -> Timeline:
    score = converter.parseData(given.data.decode(), given.tune, format="abc")
    return streams.convert(score)
