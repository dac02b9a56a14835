"""The C♭ front end."""
