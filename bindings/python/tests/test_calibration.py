"""The options `calibrate`, `combine` and `safeguard`, and their results."""

import numpy as np
import orme
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("ignore::orme.ValuesCutWarning")
NAMES = list("hgfedcba")
OFFSETS = np.outer(np.linspace(-1, 1, 8), [1, -1])
NOISE = np.array([0.5, 1, 1, 1, 1, 1, 1, 1])
DATA = OFFSETS + NOISE[:, None] * np.random.default_rng(1).normal(size=(400, 8, 2))


def test_offsets_and_noise_come_by_position_by_name_and_by_label():
    plain = orme.fit(DATA, calibrate="both")
    np.testing.assert_allclose(plain.source_offsets, OFFSETS, atol=0.25)
    assert plain.source_noise[0] < 0.75 < plain.source_noise[1:].min()
    assert np.array_equal(plain.estimator.source_offsets, plain.source_offsets)

    wide = pd.DataFrame(DATA.reshape(400, -1), columns=pd.MultiIndex.from_product([NAMES, ["x", "y"]]))
    labelled = orme.fit(wide, calibrate="both")
    pd.testing.assert_frame_equal(labelled.source_offsets, pd.DataFrame(plain.source_offsets, NAMES, ["x", "y"]))
    assert np.array_equal(labelled.estimator.source_offsets["g"], plain.source_offsets[1])
    assert labelled.source_noise["h"] == labelled.estimator.source_noise["h"] == plain.source_noise[0]


def test_one_value_a_source_gives_one_offset_a_source():
    fit = orme.fit(DATA[..., 0], calibrate="offset")
    assert fit.source_offsets.shape == (8,)
    assert orme.Estimator.from_bytes(fit.estimator.to_bytes()).source_offsets.shape == (8, 1)


@pytest.mark.parametrize("result", ["source_offsets", "source_noise"])
def test_without_the_option_the_error_names_it(result):
    for holder in orme.fit(DATA[:20]), orme.Estimator(3):
        with pytest.raises(orme.UnsupportedError, match="calibrate"):
            getattr(holder, result)


def test_whole_reports_are_combined_by_the_round_weights():
    estimator = orme.Estimator(8, combine="reports", safeguard=False)
    np.testing.assert_allclose(estimator.push(DATA[0]), estimator.round_weights @ DATA[0])
    assert estimator.options["safeguard"] is False
