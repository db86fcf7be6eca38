"""The sizes past which input is refused. docs/inputs.md states them."""

MOST_SAMPLES = 64_000_000
MOST_CHANNELS = 5_000
MOST_FEATURES = 250_000
MOST_ENSEMBLE_VALUES = 100_000_000
