"""Time series: reading, clear sky, the shared filter and ramp metrics."""
