"""Cloud motion: the vector, and where it comes from."""
