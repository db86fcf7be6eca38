"""The panel's fields, stored in the project. docs/outputs.md describes the entry."""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import Any

from qgis.core import QgsProject

from ...core.errors import InputError
from ...gis.translation import tr
from .form import Form

STATE_FORMAT = 1
_SCOPE, _KEY = "SolarSmooth", "panel"


def store(project: QgsProject, forms: Mapping[str, Form]) -> None:
    """Paths follow the project's own setting, relative or absolute."""
    state = {name: _with_paths(form, form.values(), project.writePath) for name, form in forms.items()}
    project.writeEntry(_SCOPE, _KEY, json.dumps({"format_version": STATE_FORMAT, **state}))


def restore(project: QgsProject, forms: Mapping[str, Form]) -> None:
    """Empties the fields that the project says nothing of. Raises InputError for a state that it cannot read."""
    for form in forms.values():
        form.set_values(dict.fromkeys(form.fields))
    text, found = project.readEntry(_SCOPE, _KEY)
    if not found:
        return
    try:
        state = json.loads(text)
        is_newer = state["format_version"] > STATE_FORMAT
        for name, form in () if is_newer else forms.items():
            form.set_values(_with_paths(form, state.get(name, {}), project.readPath))
    except (ValueError, TypeError, KeyError, AttributeError):
        raise InputError(tr("The panel's settings in this project are damaged. Choose them again.")) from None
    if is_newer:
        raise InputError(
            tr(
                "This project's panel was saved by a newer SolarSmooth. Update the plugin to see it; changing a field "
                "here replaces it."
            )
        )


def _with_paths(form: Form, values: Mapping[str, Any], convert: Any) -> dict[str, Any]:
    files = {name for name, option in form.options.items() if option.kind == "file"}
    return {name: convert(value) if value and name in files else value for name, value in values.items()}
