"""Quoting for the two shells."""

import json
import subprocess
import sys

import pytest

from solarsmooth.core.options.shell import quoted


def test_a_posix_shell_hands_every_word_on_as_it_was():
    words = [
        "",
        "my data",
        "R&D",
        "100%",
        "it's",
        'say "a"',
        "$HOME",
        "`ls`",
        "a|b=c;d",
        "Zoë 太陽",
        "end\\",
        ">=1.3",
        "*",
    ]
    program = [sys.executable, "-c", "import json, sys; print(json.dumps(sys.argv[1:]))"]
    command = " ".join(quoted(word, "linux") for word in (*program, *words))
    assert json.loads(subprocess.check_output(command, shell=True)) == words


@pytest.mark.parametrize(
    ("word", "typed"),
    [
        (r"PLANT=C:\Zoë\太陽.gpkg", r"PLANT=C:\Zoë\太陽.gpkg"),
        ("", '""'),
        ("C:\\my data\\", r'"C:\my data\\"'),
        ('say "a" & b', '"say ""a"" & b"'),
        ("a.gpkg|layername=b", '"a.gpkg|layername=b"'),
        ("pandas>=1.3", '"pandas>=1.3"'),
        ("%d/%m", '^%"d/"^%"m"'),
        (r"C:\R&D\%TEMP%", r'"C:\R&D\\"^%"TEMP"^%'),
    ],
)
def test_quoting_for_the_command_prompt(word, typed):
    assert quoted(word, "win32") == typed
