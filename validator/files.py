"""Reading and writing files: the one place where bytes become text."""

import codecs
import io
import os
import re
from collections.abc import Callable, Iterable
from itertools import chain
from pathlib import Path
from typing import BinaryIO

from validator.errors import ClausewiseError, Diagnostic
from validator.limits import MEGABYTE

Opener = Callable[[], BinaryIO]

_PACKAGE = Path(__file__).parent
# A wheel holds the grammar and rules inside the package; a checkout holds them beside it.
SHIPPED = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent

END_MARK = "\x1a"  # Byte 26, with which older systems end a text file.

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# In text decoded with surrogateescape: a byte that is not UTF-8, and a character of several bytes that is.
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WIDE_CHARACTER = re.compile("[^\0-\x7f\udc80-\udcff]")
# Windows-1252 can be UTF-8 by chance, where curly quotes or the like follow an accented letter.
_BY_CHANCE = re.compile(b"[\xc6-\xef][%b]+" % "\xa0‘’“”–—…»®™".encode("cp1252"))


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as stream:
            # A pipe or a device has no size until it is read.
            size = os.fstat(stream.fileno()).st_size or limit
            if size > limit or len(content := stream.read(size + 1)) > limit:
                raise too_large(str(path), limit)
            return content
    except (OSError, ValueError) as error:
        raise unreadable(str(path), error) from None


def unreadable(file: str, error: Exception) -> ClausewiseError:
    return ClausewiseError(Diagnostic(f"The file cannot be read: {reason(error)}.", file))


def too_large(file: str, limit: int) -> ClausewiseError:
    return ClausewiseError(Diagnostic(f"The file is larger than the limit of {limit // MEGABYTE} MB.", file))


def reason(error: Exception) -> str:
    """The operating system's own words for an error, without its number or path."""
    return str(getattr(error, "strerror", None) or error).lower()


def decode(content: bytes, file: str) -> str:
    """Text as an editor or spreadsheet saved it, with every line ending in a line feed."""
    for encoding in likely_encodings(content):
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            chunks = (content[at : at + MEGABYTE] for at in range(0, len(content), MEGABYTE))
            refuse_stray_bytes(chunks, encoding, file)
            continue
        if "\0" not in text:
            text = text.removesuffix(END_MARK)
            return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
    raise not_text(file)


def refuse_stray_bytes(chunks: Iterable[bytes], failed_encoding: str, file: str) -> None:
    """A file that is UTF-8 only in part is refused, as another encoding would garble that part."""
    if not failed_encoding.startswith("utf-8"):
        return
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder("utf-8")("surrogateescape"), True)
    line, stray_line, sound_line = 1, 0, 0
    for chunk in chain(chunks, [b""]):
        text = decoder.decode(chunk, final=not chunk)
        if not text.isascii():
            wide = (
                each for each in _WIDE_CHARACTER.finditer(text) if not _BY_CHANCE.fullmatch(each[0].encode())
            )
            if not sound_line and (sound := next(wide, None)):
                sound_line = line + text.count("\n", 0, sound.start())
            if not stray_line and (stray := _STRAY_BYTE.search(text)):
                stray_line = line + text.count("\n", 0, stray.start())
        if stray_line and sound_line:
            message = (
                f"The file is in UTF-8, as line {sound_line} shows, but a character on this line is not."
            )
            hint = "Type that character again, and save the file as UTF-8."
            raise ClausewiseError(Diagnostic(message, file, stray_line, hint=hint))
        line += text.count("\n")


def not_text(file: str) -> ClausewiseError:
    return ClausewiseError(
        Diagnostic("This is not a text file, or it is damaged.", file, 1, hint="Save it as UTF-8.")
    )


def likely_encodings(content: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return (encoding,)
    # Unmarked UTF-16 shows itself by the zero byte beside its first letter.
    if content[1:2] == b"\0":
        return ("utf-16-le",)
    if content[:1] == b"\0":
        return ("utf-16-be",)
    return ("utf-8", "cp1252")


def write_atomically(path: Path, content: bytes | Iterable[bytes]) -> None:
    """Replace `path` whole or not at all. A link is followed, and permissions are kept."""
    target = path.resolve()
    draft = target.with_name(f".{target.name}.{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.writelines([content] if isinstance(content, bytes) else content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
