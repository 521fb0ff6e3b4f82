"""Reading a user's file in whatever encoding it was saved, and writing one whole or not at all."""

import codecs
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from hxsize.errors import CaseError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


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
    """UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252. Line ends become LF."""
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:200]:
        encodings = ["utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"]
    for encoding in encodings or ("utf-8-sig", "cp1252"):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
    raise CaseError(f"{path}: this is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.")


def encoding_remarks(data: bytes, name: str) -> tuple[str, ...]:
    """Any bytes pass for Windows-1252, so letters outside ASCII may be others than were meant."""
    if data.isascii() or b"\0" in data[:200]:
        return ()
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        word = data[max(error.start - 20, 0) : error.start + 20].decode("cp1252", "replace")
        sample = max(word.split(), key=lambda each: not each.isascii())
        return (f'{name} is not UTF-8, so it is read as Windows-1252. If "{sample}" is wrong, save it as UTF-8.',)
    return ()


def check_destination(path: Path, suffixes: tuple[str, ...], inputs: Iterable[Path]) -> None:
    """Refuses, before any work is done, a file that should not or cannot be written."""
    if path.exists() and any(source.exists() and path.samefile(source) for source in inputs):
        raise CaseError(f"{path}: this is an input, and is never written over. Choose another name.")
    if path.suffix.lower() not in suffixes:
        raise CaseError(f"{path}: the name must end in {' or '.join(suffixes)}.")
    if path.is_dir() or not path.parent.is_dir():
        raise CaseError(f"{path}: cannot be written: it is a folder, or its folder does not exist.")


@contextmanager
def whole_or_nothing(path: Path) -> Iterator[Path]:
    """A scratch file that takes the place of `path` only once it has been written without error."""
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".hxsize-") as folder:
            scratch = Path(folder) / path.name
            yield scratch
            scratch.replace(path)
    except OSError as error:
        raise CaseError(f"{path}: cannot be written: {error.strerror}.") from None
