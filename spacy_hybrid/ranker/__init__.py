"""The learnt model that scores readings, function tags and candidate heads."""
