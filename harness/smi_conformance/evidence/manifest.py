"""The manifest of hashes, its signature, and the zip file."""

import json
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from pydantic import BaseModel

from smi_conformance.evidence import signing
from smi_conformance.evidence.bundle import replacing, write_whole
from smi_conformance.evidence.stored import MANIFEST, MAX_DOCUMENT_BYTES, Stored

SIGNATURE = "manifest.sig"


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


def pack(folder: Path) -> Path:
    path = zip_path(folder)
    with (
        replacing(path) as partial,
        zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive,
    ):
        for name in sorted(Stored(folder).sizes):
            archive.write(folder / name, f"{path.stem}/{name}")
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
        if name not in stored.sizes:
            yield f"{name}: missing. {MANIFEST} lists it."
        elif stored.sha256(name) != expected:
            yield f"{name}: changed. Its SHA-256 is not the one in {MANIFEST}."
    own = {MANIFEST, SIGNATURE} if manifest.signer is not None else {MANIFEST}
    for name in sorted(stored.sizes.keys() - manifest.files.keys() - own):
        yield f"{name}: added. {MANIFEST} does not list it."
