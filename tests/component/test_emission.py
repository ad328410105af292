"""Emissions, imported and configured."""

import numpy as np
import pytest

from tests.component.host import (
    AVOGADRO,
    MM_PER_HOUR,
    air_amount,
    assert_close,
    land_use,
    layer_thickness,
    plain_weather,
    step,
    varied_weather,
)

NITRIC_OXIDE = 30.006e-3  # kg mol-1
FLUX = {"NO": "1e-9 mol m-2 s-1"}


def emitted(mechanism, weather, *sources, species="NO"):
    """mol m-2 s-1 into each cell."""
    exports = step({"mechanism": mechanism, "emissions": list(sources)}, weather)
    return exports[f"{species}_emission_tendency"] * air_amount(weather)


def test_imported_emissions_at_the_surface_and_aloft_add_to_configured_ones(tracer_file):
    aloft = np.array([[1e-12], [0], [0], [5e-12], [0]])
    weather = plain_weather(NO_surface_emission=2e-11, NO_emission=aloft, specific_humidity=0.02)
    expected = np.array([[2.1e-11 / NITRIC_OXIDE + 1e-9], [0], [0], [5e-12 / NITRIC_OXIDE], [0]])
    assert_close(emitted(tracer_file, weather, {"flux": FLUX}), expected, rtol=1e-5)


def test_each_import_goes_to_its_own_species(tracers):
    weather = plain_weather(B_surface_emission=1e-11, NO_surface_emission=2e-11, O3_emission=3e-11)
    exports = step(tracers, weather)
    for name, expected in {"B": 1e-11 / 16.043e-3, "NO": 2e-11 / NITRIC_OXIDE, "O3": 3e-11 / 47.997e-3, "A": 0}.items():
        assert_close(exports[f"{name}_emission_tendency"][0] * air_amount(weather)[0], expected, rtol=1e-4)
    assert_close(exports["NO"][0], 1e-9 + 900 * 2e-11 / NITRIC_OXIDE / air_amount(weather)[0], rtol=1e-5)


@pytest.mark.parametrize(
    ("flux", "moles"),
    [
        ("2e-9 mol m-2 s-1", 2e-9),
        ("3e-11 kg m-2 s-1", 3e-11 / NITRIC_OXIDE),
        ("1 mg m-2 h-1", 1e-6 / 3600 / NITRIC_OXIDE),
        ("1e10 molecule cm-2 s-1", 1e14 / AVOGADRO),
    ],
)
def test_a_configured_flux_by_mole_or_by_mass(tracer_file, flux, moles):
    found = emitted(tracer_file, plain_weather(), {"flux": {"nitric_oxide": flux}})
    assert_close(found[:, 0], [moles, 0, 0, 0, 0], rtol=1e-5)


@pytest.mark.parametrize(("species", "moles"), [("PAR", 4 + 2), ("OLE", 2)])
def test_a_lumped_compound_is_weighed_as_itself_and_then_split(species, moles):
    source = {"flux": {"butane": "58.124 ng m-2 s-1", "propene": "2 nmol m-2 s-1"}}
    assert_close(emitted("cb05", plain_weather(), source, species=species)[0], moles * 1e-9, rtol=1e-4)


def test_a_compound_that_the_mechanism_lacks_is_announced(tracer_file, caplog):
    assert not emitted(tracer_file, plain_weather(), {"flux": {"butane": "1e-9 mol m-2 s-1"}}).any()
    assert "does not represent butane" in caplog.text


@pytest.mark.parametrize(("bottom", "top"), [(0, 50), (50, 3000), (5000, 6000), (12000, 30000)])
def test_a_source_aloft_is_spread_evenly_in_height(tracer_file, bottom, top):
    weather = plain_weather()
    interfaces = np.cumsum([0, *layer_thickness(weather)[:, 0]])
    shares = np.diff(np.interp(interfaces, [bottom, top], [0, 1]))
    found = emitted(tracer_file, weather, {"flux": FLUX, "heights": [f"{bottom} m", f"{top} m"]})
    assert_close(found[:, 0], 1e-9 * shares)


def test_a_source_at_one_height_goes_to_one_layer(tracer_file):
    found = emitted(tracer_file, plain_weather(), {"flux": FLUX, "heights": ["300 m", "300 m"]})
    assert_close(found[:, 0], [0, 1e-9, 0, 0, 0])


@pytest.mark.parametrize(
    ("over", "share"), [("urban", 0.1), ("forest", 0.35), (["forest", "land"], 0.45), ("everywhere", 1)]
)
def test_a_source_covers_its_land_types(tracer_file, over, share):
    shares = land_use(urban=0.1, mixed_forest=0.2, coniferous_forest=0.15, water=0.5, ice=0.05)
    found = emitted(tracer_file, plain_weather(land_use_fraction=shares), {"flux": FLUX, "over": over})
    assert_close(found[0], share * 1e-9)


def test_a_source_keeps_to_its_latitudes(tracer_file):
    weather = plain_weather(4, latitude=np.array([-40.0, 24.0, 40.0, 61.0]))
    assert_close(emitted(tracer_file, weather, {"flux": FLUX, "latitudes": [25, 60]})[0], [0, 0, 1e-9, 0])


def test_a_global_source_reaches_poles_that_round_past_90_degrees(tracer_file):
    pole = np.degrees(float(np.float32(np.pi / 2)))
    assert pole > 90
    assert_close(emitted(tracer_file, plain_weather(2, latitude=np.array([-pole, pole])), {"flux": FLUX})[0], 1e-9)


@pytest.mark.parametrize(
    ("follows", "field", "unit"),
    [("sunlight", "surface_shortwave", 1000), ("convective_rain", "convective_precipitation", MM_PER_HOUR)],
)
def test_a_source_follows_the_weather(tracer_file, follows, field, unit):
    weather = varied_weather(8)
    found = emitted(tracer_file, weather, {"flux": FLUX, "follows": follows})
    assert_close(found[0], 1e-9 * weather[field] / unit)


@pytest.mark.parametrize(
    ("source", "field", "values"),
    [
        ({"over": "urban"}, "land_use_fraction", land_use(urban=1)),
        ({"follows": "convective_rain"}, "convective_precipitation", MM_PER_HOUR),
    ],
)
def test_a_source_that_lacks_its_import_is_announced(tracer_file, caplog, source, field, values):
    source = {"name": "test", "flux": FLUX, **source}
    assert emitted(tracer_file, plain_weather(**{field: values}), source).any()
    assert "emits nothing" not in caplog.text
    assert not emitted(tracer_file, plain_weather(), source).any()
    assert f"The source 'test' emits nothing, because {field} is not imported." in caplog.messages
