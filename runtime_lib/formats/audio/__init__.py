"""Sound: `rendering` turns a timeline into samples, for `wav` and for `speakers`."""
