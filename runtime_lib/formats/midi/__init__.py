"""Standard MIDI files: `reader.read` and `writer.write`."""
