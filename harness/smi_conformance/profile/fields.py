"""Building blocks of the profile's tables."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any
from urllib.parse import urlsplit

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationInfo
from pydantic import model_validator as validates_model

from smi_conformance.text import printable, suggestion


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True)

    @validates_model(mode="before")
    @classmethod
    def _trim(cls, table: Any) -> Any:
        if not isinstance(table, dict):
            return table
        return {key: value.strip(" ") if isinstance(value, str) else value for key, value in table.items()}


def one_of(choices: Iterable[str]) -> BeforeValidator:
    """Accept a choice in any letter case, and with "-", "_" or nothing between its words."""

    def fold(text: str) -> str:
        return re.sub(r"[-_\s]", "", text).casefold()

    known = {fold(choice): choice for choice in choices}

    def choose(value: Any) -> str:
        if isinstance(value, str) and fold(value) in known:
            return known[fold(value)]
        raise ValueError(f'"{str(value)[:60]}" is not allowed. {suggestion(str(value), known.values())}')

    return BeforeValidator(choose)


def plain(text: str) -> str:
    if re.search(r"[\x00-\x1f]", text):
        raise ValueError(
            f'"{printable(text)}" holds a control character, because a backslash between double quotes '
            "starts an escape. Use / or single quotes."
        )
    return text


def folder_of(info: ValidationInfo) -> Path | None:
    """The profile's folder, or None for a profile stored in evidence, whose files are not at hand."""
    return info.context.get("folder") if info.context else None


def is_file(path: Path) -> bool:
    try:
        return path.is_file()
    except OSError:
        return False


def _existing(name: str, info: ValidationInfo) -> str:
    name = plain(name).replace("\\", "/")
    folder = folder_of(info)
    if folder is not None and not is_file(folder / name):
        raise ValueError(f"there is no file {folder / name}. Paths are relative to the profile.")
    return name


def host_and_port(address: str) -> tuple[str, int]:
    parts = urlsplit(address if "//" in address else f"//{address}")
    port = parts.port if parts.port is not None else (4840 if parts.scheme else 0)
    if not parts.hostname or not port:
        raise ValueError(address)
    parts.hostname.encode("idna")
    return parts.hostname, port


def _endpoint(url: str) -> str:
    remedy = 'write it as "opc.tcp://HOST:PORT".'
    if not plain(url).lower().startswith("opc.tcp://"):
        raise ValueError(remedy)
    if "@" in url:
        raise ValueError("it must not hold a login. Use connection.user and connection.password_env.")
    try:
        host_and_port(url)
    except ValueError:
        raise ValueError(remedy) from None
    return "opc.tcp" + url[len("opc.tcp") :]


def _address(address: str) -> str:
    try:
        host_and_port(plain(address))
    except ValueError:
        raise ValueError('write it as "HOST:PORT", with a port from 1 to 65535.') from None
    return address


def _version(value: Any) -> Any:
    # 2 can only mean "2"; 2.10 would silently become "2.1".
    return str(value) if type(value) is int else value


def _number(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number.")
    return value


Name = Annotated[str, Field(min_length=1, max_length=512), AfterValidator(plain)]
File = Annotated[str, Field(min_length=1, max_length=4096), AfterValidator(_existing)]
Endpoint = Annotated[str, AfterValidator(_endpoint)]
Address = Annotated[str, AfterValidator(_address)]
Version = Annotated[str, BeforeValidator(_version)]
Positive = Annotated[float, Field(gt=0, le=86400), BeforeValidator(_number)]
# A timer's range is checked with its requirement.
Seconds = Annotated[float, BeforeValidator(_number)]
