"""A zip file, opened within the limits."""

import io
import zipfile
import zlib
from collections.abc import Iterator

from validator import limits
from validator.errors import ClausewiseError, Diagnostic, quoted

_ENCRYPTED = 1
_CHUNK = 1 << 16
_ZIP_ENTRY = b"PK\x01\x02"
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, OverflowError, RuntimeError, ValueError)


class Archive:
    noun, remedy = "zip", "Unpack it, and check what it holds."

    def __init__(self, content: bytes, file: str) -> None:
        self.file = file
        if len(content) > limits.DOCUMENT_BYTES:
            size = limits.DOCUMENT_BYTES // limits.MEGABYTE
            raise self.error(f"The {self.noun} is larger than the limit of {size} MB.")
        if content.count(_ZIP_ENTRY) > limits.WORKBOOK_PARTS:  # Opening a zip lists every entry.
            raise self.error(f"The {self.noun} has more than the limit of {limits.WORKBOOK_PARTS:,} parts.")
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(content))
        except _ZIP_FAULTS:
            raise self.damaged("it is cut short, or is not a whole zip file") from None
        entries = self._zip.infolist()
        self.parts = {entry.filename.replace("\\", "/").lower(): entry for entry in entries}
        if len(self.parts) < len(entries):
            raise self.damaged("two of its parts have one name")
        # zipfile never gives more of an entry than its stated size, so these sizes are binding.
        unpacked = sum(entry.file_size for entry in entries)
        if unpacked > limits.UNPACKED_BYTES:
            raise self.error(
                f"The {self.noun} unpacks past the limit of {limits.UNPACKED_BYTES // 10**9} GB."
            )
        if unpacked > limits.UNPACKED_RATIO * len(content):
            raise self.error(
                f"The {self.noun} unpacks past the limit of {limits.UNPACKED_RATIO} times its size."
            )

    def error(self, message: str, hint: str | None = None) -> ClausewiseError:
        return ClausewiseError(Diagnostic(message, self.file, hint=hint))

    def damaged(self, cause: str) -> ClausewiseError:
        return self.error(f"The {self.noun} is damaged: {cause}.", self.remedy)

    def chunks(self, part: str) -> Iterator[bytes]:
        entry = self.parts.get(part.lower())
        if entry is None:
            raise self.damaged(f"its part {quoted(part)} is missing")
        if entry.flag_bits & _ENCRYPTED:
            raise self.error(f"The {self.noun} is locked with a password.", self.remedy)
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise self.damaged(f"its part {quoted(part)} is packed in a way that cannot be read")
        try:
            with self._zip.open(entry) as stream:
                while chunk := stream.read(_CHUNK):
                    yield chunk
        except _ZIP_FAULTS:
            raise self.damaged(f"its part {quoted(part)} cannot be unpacked") from None
