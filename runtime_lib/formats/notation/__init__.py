"""Staff notation.

    Timeline -> layout -+-> musicxml
                        +-> to_music21
                        +-> engraver -> engraving -> svg, pdf

`layout` makes every musical decision; the three on its right only spell out its result.
`bars`, `quantising` and `voices` offer some of those decisions to the rest of bpm2py.
Only `to_music21` loads music21, and only `engraver` loads verovio.
"""
