"""Going on after a syntax error. Nothing here is loaded for a correct score."""
