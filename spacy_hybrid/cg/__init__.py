"""Constraint Grammar in the language of CG-3."""
