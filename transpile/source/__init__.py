"""From bytes to a model: decoding, positions, comments, parsing and diagnostics."""
