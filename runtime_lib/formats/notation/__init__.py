"""Staff notation.

    Timeline -> layout -> to_music21 -> musicxml -> engraving -> svg, pdf

`layout` makes every musical decision, with the help of `bars`, `quantising`,
`spelling`, `staves`, `voices`, `rhythm` and `beams`. None of these loads music21,
whose own `makeNotation` is slow and fails on performed music.
"""
