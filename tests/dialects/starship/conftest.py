import pytest

from tests.support.starship import World


@pytest.fixture(scope="session")
def world(tmp_path_factory):
    return World(tmp_path_factory.mktemp("starship").resolve())
