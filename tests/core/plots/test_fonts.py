import io
import subprocess
import warnings

import numpy as np
import pytest

from solarsmooth.core.plots import curves, fonts
from solarsmooth.core.plots.canvas import new_figure


def drawn(name, kind="rgba"):
    """A plot with the name in its legend and on an axis. Any warning of a missing glyph is an error."""
    figure, picture = new_figure(4, 2), io.BytesIO()
    curves.draw(figure, {name: ([0, 1], [0, 1]), "Plant": ([0, 1], [1, 0])}, name, "GHI (W/m²)")
    with warnings.catch_warnings():
        warnings.filterwarnings("error", message=".*(Glyph|font).*")
        figure.savefig(picture, format=kind)
    return figure.axes[0].xaxis.label.get_text(), np.frombuffer(picture.getvalue(), np.uint8)


@pytest.fixture
def cjk_font():
    if not subprocess.run(["fc-list", ":lang=zh-cn|ja|ko"], capture_output=True).stdout:
        pytest.skip("no Chinese, Japanese and Korean font is installed; scripts/debian.sh names one")


@pytest.mark.parametrize(("name", "other"), [("北京 2°", "上海 2°"), ("さいたま", "ふくしま"), ("서울", "부산")])
def test_names_are_drawn_in_their_own_script(cjk_font, name, other):
    text, picture = drawn(name)
    assert text == name
    assert not np.array_equal(picture, drawn(other)[1])  # boxes would be alike


@pytest.mark.parametrize(("kind", "start"), [("pdf", b"%PDF"), ("svg", b"<?xm")])
def test_such_a_plot_can_be_exported(cjk_font, kind, start):
    assert drawn("北京", kind)[1][:4].tobytes() == start


def test_other_fonts_are_not_looked_at_for_european_names(monkeypatch):
    monkeypatch.setattr(fonts, "_installed", lambda: pytest.fail("the system's fonts were listed"))
    assert drawn("Süd σ 70°\nЮг")[0] == "Süd σ 70°\nЮг"


def test_without_a_font_there_are_boxes_and_one_message(monkeypatch, caplog, tmp_path):
    (tmp_path / "damaged.ttf").write_text("not a font")
    monkeypatch.setattr(fonts, "_installed", lambda: [str(tmp_path / "damaged.ttf"), str(tmp_path / "gone.ttf")])
    fonts._say_once_that_a_font_is_missing.cache_clear()
    assert [drawn(name)[0] for name in ("北京 2", "서울")] == ["□□ 2", "□□"]
    assert ["Install a font" in record.message for record in caplog.records] == [True]
