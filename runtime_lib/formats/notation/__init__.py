"""Staff notation.

    Timeline -> layout -+-> musicxml
                        +-> to_music21
                        +-> mei -> engraving -> svg, pdf

`layout` makes every musical decision, with a module for each: `bars`, `rounding`,
`players`, `staves`, `clefs`, `voices`, `spelling`, `rhythm` and the marks. Its result,
described in `written`, is only spelt out by the three on the right. Nothing but the
two modules named for it loads music21, and nothing but `engraving` loads verovio.
"""
