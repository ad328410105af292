import pytest

from esm_chem_component.configuration.configuration import load_configuration
from tests.component.host import TRACERS, write_mechanism


@pytest.fixture(scope="session")
def tracer_file(tmp_path_factory):
    return write_mechanism(tmp_path_factory.mktemp("tracers"), TRACERS)


@pytest.fixture(scope="session")
def tracers(tracer_file):
    return load_configuration({"mechanism": tracer_file})


@pytest.fixture(scope="session")
def raq():
    return load_configuration({"mechanism": "raq"})


@pytest.fixture(scope="session")
def cb05():
    return load_configuration({"mechanism": "cb05"})


@pytest.fixture(params=["raq", "cb05"])
def shipped(request):
    return request.getfixturevalue(request.param)
