"""Reading a user's file in whatever encoding it was saved, and writing one whole or not at all."""

import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from io import BytesIO, TextIOWrapper
from pathlib import Path

import chardet

from hxsize.errors import CaseError

_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
_CONTROL_CODES = re.compile(b"[\x01-\x08\x0e-\x19]")  # which only a binary file has


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit
            data = b"" if too_large else file.read(limit + 1)
    except OSError as error:
        raise CaseError(f"{path}: cannot be read: {error.strerror}.") from None
    if too_large or len(data) > limit:
        raise CaseError(f"{path}: the file is larger than the limit of {limit / 1e6:g} MB.")
    return data


def decode(data: bytes, path: Path) -> str:
    """Returns the text of a file that is in UTF-8, UTF-16 or Windows-1252, with LF at the end of each line."""
    encoding = chardet.detect(data, include_encodings=_ENCODINGS, max_bytes=max(len(data), 1))["encoding"]
    if encoding is not None:
        with suppress(UnicodeError):
            return TextIOWrapper(BytesIO(data), encoding).read().lstrip("\ufeff")
    if b"\0" in data and not _CONTROL_CODES.search(data):
        line = data.count(b"\n", 0, data.index(b"\0")) + 1
        raise CaseError(f"{path}, line {line}: there is a NUL character, which text cannot hold. Remove each of them.")
    raise CaseError(f"{path}: this is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.")


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise CaseError(f"{path}: cannot be written: {error.strerror}.") from None


def _refuse_if_read_only(path: Path) -> None:
    if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise CaseError(f"{path}: this file is read-only. Make it writable, or choose another name.")


def check_destination(path: Path, suffixes: tuple[str, ...], inputs: Iterable[Path]) -> None:
    """Refuses, before any work is done, a file that should not or cannot be written."""
    with _writing(path):
        with suppress(FileNotFoundError, NotADirectoryError):
            path.stat()  # which tells a name that is too long, and a loop of links
        if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
            raise CaseError(f"{path}: this is an input, and is never written over. Choose another name.")
        if path.suffix.lower() not in suffixes:
            raise CaseError(f"{path}: the name must end in {' or '.join(suffixes)}.")
        if path.is_dir() or not path.resolve().parent.is_dir():
            raise CaseError(f"{path}: cannot be written: it is a folder, or its folder does not exist.")
        _refuse_if_read_only(path)


@contextmanager
def whole_or_nothing(path: Path) -> Iterator[Path]:
    """Yields a scratch file, which takes the place of `path` only once it has been written without error.

    A link is followed, and a file that is there keeps its mode.
    """
    with _writing(path):
        _refuse_if_read_only(target := path.resolve())
        # A device, or a file that has other names, must be written into and not replaced.
        stays = target.exists() and (not target.is_file() or target.stat().st_nlink > 1)
        with tempfile.TemporaryDirectory(dir=None if stays else target.parent, prefix=".hxsize-") as folder:
            yield (scratch := Path(folder) / f"scratch{path.suffix}")
            if stays:
                shutil.copyfile(scratch, target)
                return
            if target.exists():
                shutil.copymode(target, scratch)
            scratch.replace(target)
