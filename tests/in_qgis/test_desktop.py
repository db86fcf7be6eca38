"""Desktop QGIS under Xvfb, with the plugin installed from its ZIP. The scripts in sessions/ run inside it."""

from pathlib import Path

import numpy as np
import pandas as pd

from desktop import run_in_desktop
from support import on_sample, run_tool

SESSIONS = Path(__file__).parent / "sessions"


def test_batch_mode(sample, tmp_path):
    assert run_in_desktop(SESSIONS / "batch.py", FOLDER=str(tmp_path)) == "EPSG:32630"
    for speed in (5, 20):
        expected = run_tool("smooth", **on_sample(sample, speed=speed)).plant
        assert np.allclose(pd.read_csv(tmp_path / f"{speed}.csv")["plant"], expected, atol=0.01)
