"""Preloading an item, in either edition."""

from functools import partial
from math import inf

from smi_conformance.driving.smi import payloads, preconditions
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.driving.trouble import Lacking
from smi_conformance.driving.wire import file_arguments
from smi_conformance.judging.judgement import Judgement
from smi_conformance.judging.smi.preload import written
from smi_conformance.judging.smi.reactions import becomes, is_now
from smi_conformance.profile.smi import Good, Item
from smi_conformance.recording.facts import Call, Sent, Unopened, Write
from smi_conformance.spec import names
from smi_conformance.spec.timers import DATA_TRANSMISSION
from smi_conformance.ua.errors import Lost
from smi_conformance.ua.files import MIN_CHUNK, NEVER_OPENED, Upload

# Bytes. A session that ends at a chunk no larger than this has not ended for its size.
SMALL_CHUNK = 16 * MIN_CHUNK
# By how much the chunks shrink after one has ended a session.
SHRINK = 8
# The share of the running timer that may go on waiting for a CurrentVersion.
VERSION_SHARE = 0.6


def expect(mdm: Mdm, item: Item, variable: str, *values: str) -> Judgement:
    return mdm.until(lambda known: becomes(known, mdm.own(variable, item), values), [mdm.own(variable, item)])


def left_open(mdm: Mdm, item: Item) -> Upload | None:
    upload = mdm.link.uploads.get(item.name)
    return upload if upload is not None and upload.handle is not None else None


def open_file(mdm: Mdm, item: Item) -> None:
    link, name = mdm.link, mdm.own(names.FILE, item)
    link.require(name, *(mdm.own(f"{names.FILE}.{method}", item) for method in names.FILE_METHODS))
    upload = Upload(link.session, link.nodes.files[item.name])
    mdm.addresses(item)
    link.exchange(
        Call,
        f"{name}.Open",
        partial(upload.open, mdm.patience(DATA_TRANSMISSION, item)),
        arguments=file_arguments(upload, "Open"),
    )
    if left_open(mdm, item) is None:
        link.uploads[item.name] = upload


def close_file(mdm: Mdm, item: Item) -> None:
    if upload := left_open(mdm, item):
        request = partial(upload.close, mdm.patience(DATA_TRANSMISSION, item))
        mdm.link.exchange(
            Call, mdm.own(f"{names.FILE}.Close", item), request, arguments=file_arguments(upload, "Close")
        )


def close_unopened(mdm: Mdm, item: Item) -> None:
    """Where Close ends a preload, an MDM may send it although it holds no handle."""
    link = mdm.link
    link.require(mdm.own(names.FILE, item), mdm.own(f"{names.FILE}.Close", item))
    link.uploads[item.name] = Upload(link.session, link.nodes.files[item.name])
    link.uploads[item.name].handle = NEVER_OPENED
    close_file(mdm, item)


def _look_for_versions(mdm: Mdm, item: Item) -> None:
    """CurrentVersion may not be set yet after a boot. After the transfer, it would come too late for a baseline."""
    stage, running, name = mdm.stage, mdm.known.running, mdm.own("CurrentVersion", item)
    began, until = mdm.trace.wall(), running.at_share(VERSION_SHARE) if running else inf
    for _ in stage.poll(0 if item.name in mdm.memory.blank else stage.deadlines.boot):
        mdm.look([mdm.own(each, item) for each in names.ITEM_VERSIONS])
        if mdm.known.session.has_shown(name):
            return
        if stage.now() >= until:
            break
    if mdm.trace.wall() - began >= stage.deadlines.quiet:
        mdm.memory.blank.add(item.name)


def start(mdm: Mdm, item: Item) -> None:
    """By PreloadFile.Open, or by a method of its own. Then the file is opened for the first write."""
    mdm.addresses(item)
    _look_for_versions(mdm, item)
    announce(mdm, item)


def announce(mdm: Mdm, item: Item) -> None:
    if mdm.value("PreloadState", item) != "Preloading":
        # A handle that an abort has left open would make the next Open fail.
        close_file(mdm, item)
    if mdm.known.preload_methods:
        mdm.command("PreloadStarted", item, mdm.patience(DATA_TRANSMISSION, item))
    else:
        open_file(mdm, item)


def new_good(mdm: Mdm, item: Item) -> Good:
    data, cost = mdm.known.data[item.name], mdm.stage.case.plan.cost
    preloaded = data.sent if data.ready and data.sent else mdm.value("PreloadedVersion", item)
    good = payloads.choose_good(item, data.version, preloaded, first=cost.installs.count(item.name) > 1)
    if good.version == data.version and not data.hid_before:
        raise Lacking(f'Add a good payload to the item "{item.name}" whose version is not "{data.version}".')
    return good


def write(
    mdm: Mdm,
    item: Item,
    kind: str,
    share: float = 1,
    chunk: int | None = None,
    good: Good | None = None,
    pieces: int = 1,
) -> None:
    link, memory = mdm.link, mdm.memory
    good = good or (new_good(mdm, item) if kind in ("good", "truncated") else None)
    payload = payloads.payload_of(mdm.profile, item, kind, good)
    if left_open(mdm, item) is None and mdm.known.preload_methods:
        open_file(mdm, item)
    length, name = int(payload.size * share), mdm.own(f"{names.FILE}.Write", item)
    if pieces > 1:
        chunk = min(length // pieces + 1, memory.chunk or length)
    if (upload := left_open(mdm, item)) is None:
        mdm.trace.record(Unopened, mdm.own(names.FILE, item))
    if upload is None or payload.path is None:
        return
    # Only a whole good payload in an empty file must pass verification.
    version = payload.version if share == 1 and upload.size == 0 else None
    versions, current = [each.version for each in item.good], mdm.known.data[item.name].version
    older = version is not None and current in versions and versions.index(version) <= versions.index(current)
    with payload.path.open("rb") as source:
        request = partial(upload.write, source, length, chunk or memory.chunk, mdm.patience(DATA_TRANSMISSION, item))
        try:
            link.exchange(
                Write,
                name,
                request,
                payload=kind,
                size=length,
                version=version,
                older=older,
                arguments=file_arguments(upload, "Write"),
            )
        except Lost:
            if upload.chunks or min(upload.chunk, length, memory.chunk or length) <= SMALL_CHUNK:
                raise
            memory.chunk = max(min(upload.chunk, length) // SHRINK, SMALL_CHUNK)
            mdm.trace.remark(
                "The session ended at the first chunk, which may be above a limit that the device does not state. "
                f"From now on the suite writes {memory.chunk} bytes at a time."
            )
            raise
    mdm.trace.record(Sent, name, size=upload.size, chunks=upload.chunks, sha256=upload.digest.hexdigest())


def finish(mdm: Mdm, item: Item) -> None:
    close_file(mdm, item)
    if mdm.known.preload_methods:
        mdm.command("PreloadFinished", item, mdm.patience(DATA_TRANSMISSION, item))


def begin(mdm: Mdm, item: Item) -> None:
    """Start, and see the device take it."""
    start(mdm, item)
    mdm.insist(expect(mdm, item, "PreloadState", "Preloading"), "The preload did not start.")


def deliver(mdm: Mdm, item: Item, good: Good | None = None) -> None:
    """The rest of a preload that has begun, with a good payload."""
    write(mdm, item, "good", good=good)
    mdm.insist(written(mdm.known))
    finish(mdm, item)
    mdm.insist(expect(mdm, item, "PreloadState", "NotYetPreloadable"))
    if mdm.value("ActivationState", item) != "ReadyForActivation":
        mdm.insist(expect(mdm, item, "ActivationState", "ReadyForActivation"))


def preload(mdm: Mdm, item: Item, good: Good | None = None) -> None:
    begin(mdm, item)
    deliver(mdm, item, good)


def abort(mdm: Mdm, item: Item) -> None:
    begin(mdm, item)
    mdm.command("AbortUpdateProcess", item)
    mdm.insist(expect(mdm, item, "PreloadState", "PreloadingAborted"))


def discard(mdm: Mdm, items: list[Item]) -> None:
    """In an update. An aborted transfer clears an item's readiness, which the next update shows."""
    if not (ready := [item for item in items if mdm.value("ActivationState", item) == "ReadyForActivation"]):
        return
    for item in ready:
        abort(mdm, item)
        close_file(mdm, item)
    preconditions.next_update(mdm)
    for name in (mdm.own("ActivationState", item) for item in ready):
        shown = mdm.until(lambda known: is_now(known, name, ["NotYetActivatable"], known.stimulus.ended), [name])  # noqa: B023
        mdm.insist(shown, "Data that was ready could not be discarded.")
