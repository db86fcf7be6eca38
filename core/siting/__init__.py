"""From smoothing to decisions: power, ramp limits, storage, places and shapes."""
