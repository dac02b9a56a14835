"""The Sick Beets front end."""
