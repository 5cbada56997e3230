"""What a file manager leaves in a folder or a zip file. It is no part of a bundle."""

_FILES = (".ds_store", "thumbs.db", "desktop.ini")


def is_litter(path: str) -> bool:
    """macOS keeps a file's attributes in `._NAME` wherever it has no other place for them."""
    *folders, name = path.casefold().split("/")
    return "__macosx" in (*folders, name) or name in _FILES or name.startswith("._")
