import pytest

from support import served


@pytest.fixture(scope="session")
def reference(tmp_path_factory):
    """The profile of a running bl4r4 reference device on the stepped clock."""
    with served(tmp_path_factory.mktemp("reference")) as profile:
        yield profile
