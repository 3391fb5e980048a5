"""Gold trees, and scores against them."""
