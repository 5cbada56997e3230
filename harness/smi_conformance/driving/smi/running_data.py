"""Finding out which data an item really runs."""

from smi_conformance.driving.smi import activation, reach
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.trouble import Stuck
from smi_conformance.judging.smi.running_data import is_told


def look(mdm: Mdm) -> None:
    if mdm.connected:
        mdm.look([mdm.own("CurrentVersion")])
    if mdm.profile.can("fingerprint"):
        mdm.stage.act("fingerprint", mdm.item.name)


def note(mdm: Mdm) -> None:
    if not is_told(mdm.known):
        look(mdm)
    elif mdm.connected:
        mdm.look([mdm.own("CurrentVersion")])


def by_version_first(mdm: Mdm) -> None:
    mdm.look([mdm.own("CurrentVersion")])
    if not mdm.stage.ask().decided:
        tell_from_good_data(mdm)


def until_decided(mdm: Mdm) -> None:
    look(mdm)
    if not mdm.stage.ask().decided:
        mdm.until(also=[mdm.own("CurrentVersion")])


def tell_from_good_data(mdm: Mdm) -> None:
    """A new fingerprint may be that of the good data that was waiting, so install that once more."""
    look(mdm)
    if mdm.stage.ask().decided:
        return
    mdm.trace.record("trial", "the good data is installed")
    item, sent = mdm.item, mdm.known.data[mdm.item.name].sent
    # Other data first, since a device may skip the version that it believes it runs.
    others = [good for good in item.good if good.version != sent]
    for good in (*others[:1], next(good for good in item.good if good.version == sent)):
        reach.maintenance(mdm)
        activation.install(mdm, item, good)
    look(mdm)


def give_another_version(mdm: Mdm) -> None:
    item, data = mdm.item, mdm.known.data[mdm.item.name]
    if data.version in data.hiding and data.version == data.noted_version:
        if (good := next((good for good in item.good if good.version not in data.hiding), None)) is None:
            raise Stuck(f'Add the bench action "fingerprint", or a good payload whose version is not "{data.version}".')
        reach.maintenance(mdm)
        activation.install(mdm, item, good)
    look(mdm)
