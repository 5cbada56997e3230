import pytest

from support.browsing import browser, visit  # noqa: F401
from support.product import served

# Started first, so that no worker is left alone with one of them at the end.
SLOWEST = ("test_main_job", "test_faults", "test_rca", "test_installation", "test_judge", "test_lost_devices")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.stem not in SLOWEST)


@pytest.fixture(scope="session")
def reference(tmp_path_factory):
    """The profile of a running bl4r4 reference device on the stepped clock."""
    with served(tmp_path_factory.mktemp("reference")) as profile:
        yield profile
