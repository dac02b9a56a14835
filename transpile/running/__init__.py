"""Running a checked score, explaining its failures, and listing its notes."""
