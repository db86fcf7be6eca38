#!/usr/bin/env python3
"""Writes or updates i18n/solarsmooth_<language>.ts for Qt Linguist, keeping the translations it has."""

import ast
import sys
from xml.etree import ElementTree

from checkout import ROOT
from solarsmooth.core.tools import TOOLS


def texts():
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in sorted((ROOT / "ui").rglob("*.py"))]
    calls = [
        node
        for tree in trees
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr"
    ]
    found = [call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)]
    for tool in TOOLS.values():
        found += [tool.title, tool.summary, tool.group]
        found += [text for part in (*tool.inputs.options().values(), *tool.outputs) for text in (part.label, part.help)]
    return [text for text in dict.fromkeys(found) if text]


def update(path):
    messages = ElementTree.parse(path).iter("message") if path.exists() else ()
    known = {message.findtext("source"): message.findtext("translation") for message in messages}
    root = ElementTree.Element("TS", version="2.1", language=path.stem.partition("_")[2])
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "SolarSmooth"
    for text in texts():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = text
        ElementTree.SubElement(
            message, "translation", {} if known.get(text) else {"type": "unfinished"}
        ).text = known.get(text)
    ElementTree.indent(root)
    path.parent.mkdir(exist_ok=True)
    ElementTree.ElementTree(root).write(path, "utf-8", xml_declaration=True)


if __name__ == "__main__":
    update(ROOT / "i18n" / f"solarsmooth_{sys.argv[1]}.ts")
