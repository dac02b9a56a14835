"""Every musical decision about a page. `score.lay_out` takes them in this order:

    written_bars                      the bars, in ticks
    rounding, beat_grid               where notes start and end
    players, staves, hands            who reads which staves
    keys, spelling, clefs             how pitches are shown
    voices, chords                    what shares a stem
    dynamics, pedals, tempos, lyrics  what stands around the notes
    entries, rhythm, beams            the note values of each bar

The result is described in `written`.
"""
