import pytest

import measured


@pytest.mark.parametrize("name", ["melpitz-all", "oahu-0324-12h"])
def test_the_advice_holds_on_measured_data(shared, name):
    correlation, beaten = measured.siting_advice(measured.Case.named(name))
    assert correlation > 0.9
    assert beaten > 0.95
