"""From checked trees to IR."""
