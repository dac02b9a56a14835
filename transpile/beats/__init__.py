"""The Beats++ front end."""
