"""Staff notation.

    Timeline -> layout -+-> musicxml
                        +-> to_music21
                        +-> mei -> plates -> engraving -> svg, pdf

`layout` makes every musical decision, with a module for each: `bars`, `rounding`,
`players`, `staves`, `clefs`, `voices`, `spelling`, `rhythm` and the marks. Its result,
described in `written`, is only spelt out by the three on the right. Only
`to_music21` loads music21, and only `plates` loads verovio.
"""
