"""The one back end: from a checked tree to Python that a person might have written."""
