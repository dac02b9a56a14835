"""Each language's own words, as thin layers over the shared model."""
