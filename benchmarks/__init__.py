"""`make bench`: whole processes, ours and a peer's in turn."""
