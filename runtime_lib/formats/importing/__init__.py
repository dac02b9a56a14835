"""Written music coming in: MusicXML, ABC and music21's streams."""
