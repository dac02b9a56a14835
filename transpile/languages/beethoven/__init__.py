"""The Beethoven front end."""
