"""Lowering array expressions, as loops around the scalar trees of their elements."""
