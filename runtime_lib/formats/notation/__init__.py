"""Staff notation.

    Timeline -> layout -+-> musicxml
                        +-> to_music21
                        +-> engraver -> engraving -> svg, pdf

`layout` makes every musical decision; the three on its right only spell out its result.
`bars` and `voices` offer two of those decisions in the terms of a timeline.
Only `to_music21` loads music21, and only `engraver` loads verovio.
"""
