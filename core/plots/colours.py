"""The colour scales of every map, layer and report. Each darkens steadily, so it reads without colour vision."""

# Wherever one end is better, pale yellow is good and dark red is bad.
GOOD_TO_BAD = ("#fee9a0", "#f5a623", "#9e2a1a")
# What is neither good nor bad, such as a delay or a speed, has no yellow and no red.
LOW_TO_HIGH = ("#b5e0ee", "#4f9bd0", "#3f2b87")
SHADE_TO_SUN = ("#3e4c59", "#ffffff")

# The audit's findings, in the legend's order: a colour, and a shape that tells them apart without it.
FINDINGS = {
    "moved": ("#d6342c", "circle"),
    "doubtful": ("#f5a623", "diamond"),
    "dead": ("#1f2933", "square"),
    "stuck": ("#8e6fd8", "square"),
    "scaled": ("#2f8fd0", "triangle"),
    "unrelated": ("#cc6fa7", "star"),
    "missing": ("#ffffff", "square"),
    "untestable": ("#ffffff", "circle"),
    "confirmed": ("#a9d8c6", "circle"),
}
