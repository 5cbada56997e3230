"""Preloading the item in focus, in either edition."""

from collections.abc import Awaitable, Callable
from functools import partial

from smi_conformance.driving.smi import expect, payloads, reach
from smi_conformance.driving.smi.mdm import Mdm
from smi_conformance.judging.verdicts import Inconclusive
from smi_conformance.spec import names
from smi_conformance.spec.timers import DATA_TRANSMISSION
from smi_conformance.ua.errors import Lost
from smi_conformance.ua.files import MIN_CHUNK, Upload

# The lab remembers under this key the chunk size that the device is known not to choke on.
CHUNK = "smi: chunk"


def _file_call(mdm: Mdm, method: str, request: Callable[[], Awaitable[str]]) -> None:
    name = mdm.own(f"{names.FILE}.{method}")
    with mdm.doing(name, mdm.item.name):
        mdm.answer = mdm.link.exchange("call", name, request)


def left_open(mdm: Mdm, item: str | None = None) -> Upload | None:
    upload = mdm.link.uploads.get(item or mdm.item.name)
    return upload if upload is not None and upload.handle is not None else None


def read_versions(mdm: Mdm) -> tuple[str, str]:
    current, preloaded = wanted = [mdm.own(name) for name in names.ITEM_VERSIONS]
    values = mdm.look(wanted).values
    if values[current].startswith("<Bad"):
        raise mdm.failure(f"{current} should be readable", f"Its status was {values[current][1:-1]}")
    mdm.sound_versions.setdefault(mdm.item.name, {values[current], *filter(None, [values[preloaded]])})
    return values[current], values[preloaded]


def open_file(mdm: Mdm) -> None:
    link, item = mdm.link, mdm.item.name
    link.require(mdm.own(names.FILE))
    upload = Upload(link.session, link.nodes.files[item])
    _file_call(mdm, "Open", upload.open)
    if left_open(mdm) is None:
        link.uploads[item] = upload


def close_file(mdm: Mdm) -> None:
    if upload := left_open(mdm):
        seconds = mdm.stopwatch.settings.seconds(DATA_TRANSMISSION.key, mdm.item.name)
        _file_call(mdm, "Close", partial(upload.close, mdm.patience(seconds)))


def start(mdm: Mdm) -> None:
    """PreloadFile.Open in bl4r4; PreloadStarted in bl4r3, where the file is opened for the first write."""
    mdm.version_before[mdm.item.name] = read_versions(mdm)[0]
    if mdm.link.value(mdm.own("PreloadState")) != "Preloading":
        # A handle that an abort has left open would make the next Open fail.
        close_file(mdm)
    if mdm.profile.device.edition == "bl4r3":
        mdm.command("PreloadStarted")
    else:
        open_file(mdm)


def write(mdm: Mdm, kind: str, share: float = 1, chunk: int | None = None) -> None:
    link, item, memory = mdm.link, mdm.item, mdm.stage.lab.memory
    current, preloaded = (link.value(mdm.own(name)) or "" for name in names.ITEM_VERSIONS)
    payload = payloads.choose(mdm.profile, item, kind, current, preloaded)
    if left_open(mdm) is None and mdm.profile.device.edition == "bl4r3":
        open_file(mdm)
    upload = left_open(mdm)
    if upload is None:
        raise mdm.failure(f"{mdm.own(names.FILE)}.Open should return a file handle", "It returned none")
    if payload.path is None:
        return
    length, name = int(payload.size * share), mdm.own(f"{names.FILE}.Write")
    # Whether the file as a whole must now pass verification.
    good = kind == "good" and share == 1 and upload.size == 0
    with payload.path.open("rb") as source, mdm.doing(name, item.name):
        request = partial(upload.write, source, length, chunk or memory.get(CHUNK))
        try:
            status = link.exchange(
                "write", name, request, payload=kind, size=length, version=payload.version if good else None
            )
        except Lost:
            if (
                upload.chunks
                or min(upload.chunk, length) <= 16 * MIN_CHUNK
                or memory.get(CHUNK, 2**30) <= 16 * MIN_CHUNK
            ):
                raise
            memory[CHUNK] = max(min(upload.chunk, length) // 8, 16 * MIN_CHUNK)
            raise Inconclusive(
                "The device ended the session at the first chunk, which may be above a limit that it does not "
                f"state. Later scenarios write {memory[CHUNK]} bytes at a time."
            ) from None
    mdm.trace.record("sent", name, size=upload.size, chunks=upload.chunks, sha256=upload.digest.hexdigest())
    if good and payload.version is not None:
        mdm.version_sent[item.name] = payload.version
        mdm.sound_versions[item.name].add(payload.version)
    # A device may stop a bad payload as soon as it can tell.
    if kind == "good" and not status.startswith("Good"):
        raise mdm.failure(f"{name} should take a good payload", f"It answered {status} after {upload.size} bytes")


def finish(mdm: Mdm) -> None:
    close_file(mdm)
    if mdm.profile.device.edition == "bl4r3":
        seconds = mdm.stopwatch.settings.seconds(DATA_TRANSMISSION.key, mdm.item.name)
        mdm.command("PreloadFinished", mdm.patience(seconds))


def begin(mdm: Mdm) -> None:
    """Start, and see the device take it."""
    start(mdm)
    try:
        expect.becomes(mdm, mdm.own("PreloadState"), ["Preloading"], notified=False)
    except AssertionError as error:
        raise Inconclusive(mdm.late or f"The preload did not start. {error}") from None


def send(mdm: Mdm, kind: str) -> None:
    begin(mdm)
    write(mdm, kind)
    finish(mdm)


def accepted(mdm: Mdm) -> None:
    expect.becomes(mdm, mdm.own("PreloadState"), ["NotYetPreloadable"], notified=False)
    expect.becomes(mdm, mdm.own("ActivationState"), ["ReadyForActivation"], notified=False)


def preload(mdm: Mdm) -> None:
    send(mdm, "good")
    accepted(mdm)


def discard(mdm: Mdm) -> None:
    """A device that was not restored, or whose baseline has preloaded data, needs an abort and a new update."""
    current, preloaded = read_versions(mdm)
    if not mdm.profile.can("restore") or (preloaded not in ("", current) and _ready(mdm)):
        begin(mdm)
        mdm.command("AbortUpdateProcess")
        expect.becomes(mdm, mdm.own("PreloadState"), ["PreloadingAborted"], notified=False)
        reach.maintenance(mdm)


def _ready(mdm: Mdm) -> bool:
    return mdm.link.value(mdm.own("ActivationState")) == "ReadyForActivation"


def outcome(mdm: Mdm) -> str:
    """Wait for the end of verification. Returns PreloadState, which is Preloading if there is no end."""
    name = mdm.own("PreloadState")
    mdm.until(
        lambda: mdm.link.value(name) != "Preloading",
        expect.spare_time(mdm, 0.9, mdm.stage.deadlines.reaction),
    )
    return mdm.link.value(name) or ""


def await_result(mdm: Mdm) -> None:
    if outcome(mdm) == "Preloading":
        raise mdm.failure(f"{mdm.own('PreloadState')} should leave Preloading after {mdm.stimulus}", "It did not")


def expect_not(mdm: Mdm, wrong: str) -> None:
    """Verification has one of two results; which values show the right one is for other checks."""
    was_ready = _ready(mdm)
    shown = outcome(mdm)
    ready = not was_ready and _ready(mdm)
    if shown == wrong or (ready and wrong == "NotYetPreloadable"):
        verb = "accept" if wrong == "PreloadingAborted" else "reject"
        raise mdm.failure(
            f"The device should {verb} the data after {mdm.stimulus}",
            f"{mdm.own('PreloadState')} became {shown}" + (", and the item ReadyForActivation" if ready else ""),
        )
    if shown not in ("PreloadingAborted", "NotYetPreloadable"):
        raise Inconclusive(f"The device showed no result of its verification: {mdm.own('PreloadState')} was {shown}.")
