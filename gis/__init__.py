"""QGIS layers to core objects and back, styles, and the differences between QGIS versions. No widgets."""
