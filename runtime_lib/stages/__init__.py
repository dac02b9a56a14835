"""Where music goes: speakers and disk, a recording, a notebook."""
