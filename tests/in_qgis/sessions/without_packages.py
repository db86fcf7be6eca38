"""Runs inside desktop QGIS, from which the test has hidden packages."""

import sys


def main(plugin):
    from qgis.utils import iface

    heavy = [name for name in ("pandas", "scipy", "shapely", "matplotlib") if sys.modules.get(name)]
    plugin.toolbar.bar.actions()[0].trigger()
    return {"imported": heavy, "message": iface.messageBar().currentItem().text()}
