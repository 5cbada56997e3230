"""Writing the bundle that `judge` or `merge` has made."""

import shutil
from collections.abc import Sequence
from pathlib import Path

from smi_conformance.evidence.bundle import Bundle, write_whole
from smi_conformance.evidence.derive import Made, source_folder
from smi_conformance.evidence.signing import PrivateKey
from smi_conformance.evidence.stored import MAX_FILES, MAX_TOTAL_BYTES, MIB, Stored
from smi_conformance.reporting.publish import publish
from smi_conformance.text import InputError

# Of the limits on a bundle, the share that is kept free for its reports and its manifest.
RESERVE = 0.1


class _Derived(Bundle):
    def finish(self, interrupted: bool = False) -> None:
        """Its sources have decided whether it is complete."""


def write(made: Made, sources: Sequence[Stored], folder: Path, key: PrivateKey | None, pack: bool) -> list[str]:
    """Returns the lines that tell the user where things are."""
    sizes = [*(size for source in sources for size in source.sizes.values()), *map(len, made.files.values())]
    if len(sizes) > (1 - RESERVE) * MAX_FILES or sum(sizes) > (1 - RESERVE) * MAX_TOTAL_BYTES:
        limits = f"{MAX_FILES} files and {MAX_TOTAL_BYTES // MIB} MiB"
        raise InputError(f"{folder}: with its sources it would pass a bundle's limits of {limits}. Give fewer runs.")
    try:
        for index, source in enumerate(sources):
            for name in source.sizes:
                source.copy(name, folder / source_folder(index) / name)
        for name, content in made.files.items():
            write_whole(folder / name, content)
        return publish(_Derived(folder, made.profile, made.results), allure_report=False, key=key, pack=pack)
    except BaseException:
        # The folder was empty, and all of it can be made again. A part would only be in the way of that.
        shutil.rmtree(folder, ignore_errors=True)
        raise
