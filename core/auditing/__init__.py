"""Finds channels that are logged under the wrong name, from the clouds that pass over them."""
