"""The μ-sic front end."""
