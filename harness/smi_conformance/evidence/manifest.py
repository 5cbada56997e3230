"""The manifest of hashes, its signature, and the zip file."""

import json
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from smi_conformance.evidence import signing
from smi_conformance.evidence.bundle import replacing, write_whole
from smi_conformance.evidence.litter import is_litter
from smi_conformance.evidence.stored import MANIFEST, MAX_DOCUMENT_BYTES, MIB, Damaged, Stored
from smi_conformance.text import InputError, portable_name

SIGNATURE = "manifest.sig"
UNSIGNED = "Not signed. An unsigned bundle proves no origin: anyone could have written all of it."


class Manifest(BaseModel):
    format: Literal[1]
    # The public key in PEM. It shows that a signature is due; only the assessor's own copy shows whose it is.
    signer: str | None
    files: dict[str, str]

    def as_bytes(self) -> bytes:
        return (json.dumps(self.model_dump(), indent=1, sort_keys=True) + "\n").encode()


def seal(folder: Path, key: signing.PrivateKey | None = None) -> None:
    unseal(folder)
    stored = Stored(folder)
    signer = signing.as_pem(key.public_key()) if key else None
    raw = Manifest(format=1, signer=signer, files={name: stored.sha256(name) for name in stored.sizes}).as_bytes()
    if key:
        write_whole(folder / SIGNATURE, signing.sign(key, raw))
    write_whole(folder / MANIFEST, raw)


def unseal(folder: Path) -> None:
    for name in (MANIFEST, SIGNATURE):
        (folder / name).unlink(missing_ok=True)


def zip_path(folder: Path) -> Path:
    folder = folder if folder.name not in ("", "..") else folder.resolve()
    return folder.with_name(folder.name + ".zip")


def check_zip_is_new(folder: Path) -> None:
    if zip_path(folder).exists():
        raise InputError(
            f"{zip_path(folder)}: the file exists, and evidence is never overwritten. Choose another --out."
        )


def pack(folder: Path) -> Path:
    path = zip_path(folder)
    with (
        replacing(path) as partial,
        zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive,
    ):
        for name in sorted(Stored(folder).sizes):
            archive.write(folder / name, f"{portable_name(path.stem)}/{name}")
    return path


def read_manifest(stored: Stored) -> Manifest:
    manifest = stored.document(MANIFEST, Manifest)
    for name in manifest.files:
        stored.inside(name, MANIFEST)
    return manifest


def changed_files(stored: Stored, manifest: Manifest) -> Iterator[str]:
    if stored.read(MANIFEST, MAX_DOCUMENT_BYTES) != manifest.as_bytes():
        yield f"{MANIFEST}: changed. It is not laid out as the suite writes it."
    for name, expected in manifest.files.items():
        # Earlier releases sealed a file manager's files too.
        if is_litter(name):
            continue
        if name not in stored.sizes:
            yield f"{name}: missing. {MANIFEST} lists it."
        elif stored.sha256(name) != expected:
            yield f"{name}: changed. Its SHA-256 is not the one in {MANIFEST}."
    own = {MANIFEST, SIGNATURE} if manifest.signer is not None else {MANIFEST}
    for name in sorted(stored.sizes.keys() - manifest.files.keys() - own):
        yield f"{name}: added. {MANIFEST} does not list it."


@dataclass(frozen=True)
class Seal:
    # Where the bundle departs from its manifest, or that from its signature.
    problems: list[str]
    # What that says of where the bundle comes from.
    origin: str
    # The fingerprint of the key whose signature holds.
    signer: str | None = None


def check_seal(stored: Stored, key: signing.PublicKey | None = None) -> Seal:
    """`key` is the one that the reader trusts."""
    try:
        manifest = read_manifest(stored)
    except Damaged as error:
        return Seal([error.finding], "Without its manifest the bundle proves no origin.")
    changed = list(changed_files(stored, manifest))
    if manifest.signer is None:
        due = [f"{SIGNATURE}: missing. You gave a key, but the bundle is not signed."] if key else []
        return Seal(changed + due, UNSIGNED)
    signer = signing.parse_public_key(manifest.signer.encode(errors="replace"))
    if SIGNATURE not in stored.sizes:
        problem = f"missing. {MANIFEST} says that it was signed."
    elif signer is None or not signing.signed_by(signer, stored.read(SIGNATURE, MIB), stored.read(MANIFEST)):
        problem = f"is no signature of {MANIFEST}. One of the two was changed."
    elif key is None:
        caution = "That proves no origin until you check it against the supplier's key with --key."
        return Seal(changed, f"Signed by the key {signing.fingerprint(signer)}. {caution}", signing.fingerprint(signer))
    elif signing.fingerprint(key) == signing.fingerprint(signer):
        return Seal(changed, f"Signed by the key that you gave: {signing.fingerprint(key)}.", signing.fingerprint(key))
    else:
        problem = f"made with another key than yours: {signing.fingerprint(signer)}."
    return Seal([*changed, f"{SIGNATURE}: {problem}"], "The signature does not hold, so the bundle proves no origin.")
