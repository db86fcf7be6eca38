"""All that differs between the supported versions of Python's libraries.

Elsewhere the code keeps to spellings that every version knows. Each function imports its own library, so that
importing this file loads none.
"""

from __future__ import annotations

import importlib.util
import inspect
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from matplotlib.figure import Figure


def csv_text(table: pd.DataFrame, **options: Any) -> str:
    """A table as CSV without its index, with a bare line feed after each row on every platform."""
    is_renamed = "lineterminator" in inspect.signature(table.to_csv).parameters  # pandas 1.5
    return table.to_csv(index=False, **{"lineterminator" if is_renamed else "line_terminator": "\n"}, **options)


def contains(polygon: Any, xy: np.ndarray) -> np.ndarray:
    """Which of the (n, 2) points are inside a shapely polygon."""
    import shapely

    if hasattr(shapely, "contains_xy"):  # shapely 2
        return shapely.contains_xy(polygon, *xy.T)
    from shapely import vectorized

    return vectorized.contains(polygon, *xy.T)


def set_auto_layout(figure: Figure, is_on: bool) -> None:
    """Have each drawing of the figure fit its axes to their labels, or leave them where they are."""
    if hasattr(figure, "set_layout_engine"):  # matplotlib 3.6
        figure.set_layout_engine("constrained" if is_on else "none")
    else:
        figure.set_constrained_layout(is_on)  # type: ignore[attr-defined]


def qt_backend() -> str:
    """The name of matplotlib's module for a canvas in Qt. Before 3.5 there is only the one for Qt 5."""
    for_any_qt = "matplotlib.backends.backend_qtagg"
    return for_any_qt if importlib.util.find_spec(for_any_qt) else "matplotlib.backends.backend_qt5agg"
