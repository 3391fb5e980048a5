"""spaCy factories and extensions: the only door between a Doc and the analysis."""
