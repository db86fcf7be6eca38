"""Translated text."""

from qgis.PyQt.QtCore import QCoreApplication


def tr(text: str) -> str:
    """scripts/translations.py collects these texts, and the tools' labels and help."""
    return QCoreApplication.translate("SolarSmooth", text)
