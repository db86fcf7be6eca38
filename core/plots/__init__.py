"""One plot a file, each drawn on a matplotlib Figure without pyplot."""
