"""`probe` on the published SDI NodeSet, served by a second OPC UA stack."""

import tomllib

import pytest

from interop.node_device.launch import missing
from interop.node_sdi import nodeset
from interop.node_sdi.launch import node_sdi
from smi_conformance.profile.reader import check_profile, read_profile
from support.product import cli

pytestmark = pytest.mark.skipif(bool(missing()), reason=str(missing()))


def test_a_server_with_only_sdi_io_gets_that_profile(tmp_path):
    with node_sdi(tmp_path, nodeset.published(), "mirror") as path:
        known = read_profile(path)
        done = cli("probe", known.connection.endpoint)
        alone = cli("probe", known.connection.endpoint, "--root", "Station/Diagnostics")
    draft = check_profile(tomllib.loads(done.stdout), tmp_path, "draft")
    assert (draft.device.suites, draft.device.packages, draft.items) == (["sdi-io"], ["basic", "flashing"], [])
    assert draft.sdi_io.flash_period == known.sdi_io.flash_period
    expected = [each.model_copy(update={"index": number}) for number, each in enumerate(known.sdi_io.channels, 1)]
    assert draft.sdi_io.channels == expected
    assert (alone.returncode, "cannot be operated: Station/Diagnostics/SMI" in alone.stderr) == (2, True)
