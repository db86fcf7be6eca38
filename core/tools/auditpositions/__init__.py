"""Which channels are logged under the wrong name, or are faulty."""
