"""Imported photolysis frequencies, and those of the fits, as a host sees them."""

import datetime

import numpy as np
import pytest

from esm_chem_component import InputError
from tests.component.host import GRAVITY, TRACERS, assert_close, plain_weather, step, write_mechanism

EQUINOX = datetime.datetime(2024, 3, 20, 12)  # The sun is overhead at 0 N 0 E 7.5 minutes later: mid-step.


@pytest.fixture
def fits(tracer_file):
    return {"mechanism": tracer_file, "photolysis": "fits"}


def in_layer(level, value):
    values = np.zeros((5, 1))
    values[level] = value
    return values


def dimming(config, **cloud):
    return step(config, plain_weather(**cloud))["J_NO2"][:, 0] / step(config, plain_weather())["J_NO2"][:, 0]


def eddington(optical_depth):
    return 1 / (1 + 0.75 * (1 - 0.85) * optical_depth)


def test_clear_sky_values_of_the_master_chemical_mechanism(fits):
    weather = plain_weather(5, latitude=np.zeros(5), longitude=np.array([0.0, 60.0, -60.0, 91.0, 180.0]))
    exports = step(fits, weather, EQUINOX)
    assert_close(exports["cos_zenith"][:3], [1, 0.5, 0.5], rtol=3e-3)
    assert_close(exports["J_NO2"], [8.920e-3, 5.767e-3, 5.767e-3, 0, 0], rtol=3e-3)
    assert_close(exports["J_O1D"], [3.780e-5, 7.031e-6, 7.031e-6, 0, 0], rtol=1e-2)


def test_the_terms_of_a_channel_add_up(tmp_path):
    text = TRACERS.replace("{process: no2}", "{clear_sky: [{l: 1.0e-3, m: 0, n: 0}, {l: 2.0e-3, m: 1, n: 0}]}")
    exports = step({"mechanism": write_mechanism(tmp_path, text), "photolysis": "fits"}, plain_weather())
    assert_close(exports["J_NO2"], 1e-3 + 2e-3 * exports["cos_zenith"])


@pytest.mark.parametrize("cover", [1.0, 0.4])
@pytest.mark.parametrize(("phase", "density", "radius"), [("cloud_water", 1000, 10e-6), ("cloud_ice", 917, 30e-6)])
def test_cloud_dims_the_light_within_and_below_it(fits, cover, phase, density, radius):
    cloud = {"cloud_fraction": in_layer(2, cover), "cloud_water": 0.0, phase: in_layer(2, 5e-5)}
    depth = 1.5 * (5e-5 / cover * 300e2 / GRAVITY) / (density * radius)
    below, within = (1 - cover + cover * eddington(share * depth) for share in (1, 0.5))
    assert_close(dimming(fits, **cloud), [below, below, within, 1, 1])


def test_clouds_overlap_as_far_as_they_can(fits):
    cover = in_layer(2, 0.5) + in_layer(3, 0.5)
    depth = 1.5 * (1e-4 * 600e2 / GRAVITY) / (1000 * 10e-6)
    assert_close(dimming(fits, cloud_fraction=cover, cloud_water=1e-4 * cover)[0], 0.5 + 0.5 * eddington(depth))


def test_an_imported_channel_is_used_as_it_is_and_the_log_names_the_others(tracers, caplog):
    imported = np.linspace(1e-4, 1e-3, 5)[:, None]
    exports = step(tracers, plain_weather(J_NO2=imported, cloud_fraction=1.0))
    (line,) = [message for message in caplog.messages if "clear-sky" in message]
    assert "J_O1D" in line
    assert "J_NO2" not in line
    assert_close(exports["J_NO2"], imported, rtol=0)
    assert (exports["J_O1D"] > 0).all()
    assert_close(exports["A"], 1e-9 * np.exp(-900 * (imported + exports["J_O1D"])), rtol=2e-3)


def test_round_off_below_zero_is_darkness(tracers):
    exports = step(tracers, plain_weather(J_NO2=-1e-12, J_O1D=0.0))
    assert not exports["chemistry_failed"].any()
    assert not exports["A_tendency"].any()


def test_a_channel_with_no_clear_sky_value_is_required(tmp_path):
    config = {"mechanism": write_mechanism(tmp_path, TRACERS.replace("{process: no2}", "{}"))}
    with pytest.raises(InputError, match=r"missing: J_NO2 \[s-1\]"):
        step(config, plain_weather())
