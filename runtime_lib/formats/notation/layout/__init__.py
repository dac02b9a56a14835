"""Every musical decision about a page. `score.lay_out` takes them in this order:

    written_bars                      the bars, in ticks
    graces                            which short notes take no time
    rounding, beat_grid               where notes start and end
    players, staves, hands            who reads which staves
    keys, spelling, clefs             how pitches are shown
    voices, chords                    what shares a stem
    dynamics, pedals, tempos, lyrics  what stands around the notes
    entries, rhythm, beams            the note values of each bar
    clef_changes                      the clefs that change within a bar

The result is described in `written`.
"""
