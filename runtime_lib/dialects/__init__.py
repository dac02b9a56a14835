"""Each language's own words, as thin layers over the shared model."""

from runtime_lib import printing

printing.tolerate_for_scores()  # for one that is imported after the runtime itself
