"""ABC notation, by version 2.1 of its standard.

music21 gives the values of notes and fields, but its own reading of a whole tune is not
used. That drops notes under a fermata, ties between chords and fields within a line,
runs interleaved voices together, and does not carry an accidental through the bar.
"""
