"""What every front end shares: the tree, scopes, precedence and the common checks."""
