"""The installed suite and everything that it needs, as a CycloneDX bill of materials."""

from collections.abc import Iterator
from contextlib import suppress
from importlib import metadata

from cyclonedx.contrib.license.factories import LicenseFactory
from cyclonedx.model import Property
from cyclonedx.model.bom import Bom
from cyclonedx.model.component import Component, ComponentType
from cyclonedx.model.license import License
from cyclonedx.output.json import JsonV1Dot6
from packageurl import PackageURL
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from smi_conformance import __version__
from smi_conformance.evidence.provenance import build_sha256, versions
from smi_conformance.text import InputError

NAME = "smi-conformance"
# Characters. A longer License field holds the licence's whole text, not its name.
MAX_LICENCE_NAME = 100


def _licences(installed: metadata.Distribution) -> list[License]:
    """As the package states them, by the most exact of the three ways to do so."""
    factory, stated = LicenseFactory(), installed.metadata
    if expressions := stated.get_all("License-Expression"):
        return [factory.make_from_string(expressions[0])]
    classifiers = (each for each in stated.get_all("Classifier") or () if each.startswith("License ::"))
    names = [each.rpartition(" :: ")[2] for each in classifiers]
    for text in stated.get_all("License") or ():
        short = text.strip().partition("\n")[0][:MAX_LICENCE_NAME]
        if short and (not names or getattr(factory.make_from_string(short), "id", None)):
            return [factory.make_from_string(short)]
    return [factory.make_with_name(name) for name in names]


def _required(installed: metadata.Distribution, extra: str) -> Iterator[Requirement]:
    for requirement in map(Requirement, installed.requires or ()):
        if requirement.marker is None or requirement.marker.evaluate({"extra": extra}):
            yield requirement


def _closure() -> dict[str, tuple[metadata.Distribution, set[str]]]:
    """By name: each installed package, and the names of those that it needs here."""
    found: dict[str, tuple[metadata.Distribution, set[str]]] = {}
    due, done = [(NAME, "")], set[tuple[str, str]]()
    while due:
        name, extra = wanted = due.pop()
        if wanted in done:
            continue
        done.add(wanted)
        with suppress(metadata.PackageNotFoundError):
            installed, needs = found.get(name) or found.setdefault(name, (metadata.distribution(name), set()))
            for requirement in _required(installed, extra):
                needs.add(needed := canonicalize_name(requirement.name))
                due += [(needed, each) for each in ("", *requirement.extras)]
    if NAME not in found:
        raise InputError(f"{NAME} is not installed, so its libraries are unknown. Install it with pip.")
    return found


def bill_of_materials() -> Bom:
    packages, bom = _closure(), Bom()
    components = {
        name: Component(
            name=installed.metadata["Name"],
            version=installed.version,
            type=ComponentType.LIBRARY,
            bom_ref=name,
            purl=PackageURL("pypi", name=name, version=installed.version),
            licenses=_licences(installed),
        )
        for name, (installed, _) in packages.items()
        if name != NAME
    }
    bom.components.update(components.values())
    facts = {"build-sha256": build_sha256(), "python": versions()["python"], "system": versions()["system"]}
    bom.metadata.component = components[NAME] = Component(
        name=NAME,
        version=__version__,
        type=ComponentType.APPLICATION,
        bom_ref=NAME,
        licenses=_licences(packages[NAME][0]),
        properties=[Property(name=f"{NAME}:{key}", value=value) for key, value in facts.items()],
    )
    for name, (_, needs) in packages.items():
        bom.register_dependency(components[name], [components[each] for each in needs & components.keys()])
    return bom


def as_json(bom: Bom) -> str:
    return JsonV1Dot6(bom).output_as_string(indent=1)
