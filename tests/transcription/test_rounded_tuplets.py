"""A MusicXML file's rounded tuplets come in, and go out, as they were meant."""

from io import BytesIO

from runtime_lib import formats
from transpile.transcription import to_score


def note(step, duration, voice=1, kind="eighth", chord=""):
    ratio = "<actual-notes>3</actual-notes><normal-notes>2</normal-notes>"
    tuplet = f"<time-modification>{ratio}</time-modification>" if duration < 256 else ""
    return (
        f"<note>{chord}<pitch><step>{step}</step><octave>4</octave></pitch>"
        f"<duration>{duration}</duration><voice>{voice}</voice><type>{kind}</type>"
        f"{tuplet}</note>"
    )


def test_triplets_in_256_divisions_are_thirds():
    bar = [
        "<attributes><divisions>256</divisions>",
        "<time><beats>2</beats><beat-type>4</beat-type></time></attributes>",
        note("G", 85),
        note("A", 85),
        note("F", 85, chord="<chord/>"),
        note("B", 86),
        note("G", 256, kind="quarter"),
        "<backup><duration>427</duration></backup>",
        note("C", 171, voice=2, kind="quarter"),
        note("D", 256, voice=2, kind="quarter"),
    ]
    text = (
        '<score-partwise><part-list><score-part id="P1"/></part-list><part id="P1">'
        f"<measure>{''.join(bar)}</measure></part></score-partwise>"
    )
    score, _ = to_score(formats.load(BytesIO(text.encode())), "beethoven", "a.xml")
    assert "G4:1/12 (F4 & A4):1/12 B4:1/12 G4  // bar 1" in score
    assert "0:1/12 C4:1/6 D4  // bar 1" in score
