"""A step of your own. Run it in either way:

smi-conformance run --profile device.toml --feature health.feature --steps health_steps.py
pytest --profile=device.toml
"""

from pytest_bdd import parsers, then

from smi_conformance.fixtures import Mdm


@then(parsers.parse("the service level is at least {least:d}"))
def service_level(mdm: Mdm, least: int) -> None:
    assert mdm.read("/Server/ServiceLevel") >= least
