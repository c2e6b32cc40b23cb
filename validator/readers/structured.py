"""JSON or YAML, whichever a file holds."""

import hashlib
import re
from dataclasses import replace
from pathlib import Path

from validator import files, limits
from validator.errors import ClausewiseError, Diagnostic
from validator.readers.json_reader import read_json
from validator.readers.source import Source, refuse_long_runs

YAML_SUFFIXES = (".yaml", ".yml")
SUFFIXES = (".json", *YAML_SUFFIXES)
_QUOTED_OR_NO_BREAK = re.compile(r'("[^"\\\n]*+(?:\\.[^"\\\n]*+)*+"?)|\xa0')


def read_file(path: Path) -> Source:
    """Its digest is of its text, so that a table is the same however its lines end."""
    source = read_content(files.read_bytes(path, limits.DOCUMENT_BYTES), str(path))
    return replace(source, digest=hashlib.sha256((source.text or "").encode()).hexdigest())


def read_content(content: bytes, file: str) -> Source:
    # Before decoding, which can take four times the memory.
    refuse_long_runs(content, file, (b"\n", b"\r", b'"'), "A value on this line")
    text = files.decode(content, file)
    if "\xa0" in text:  # Outside double quotes it is an ordinary space: pasted text is laid out with them.
        text = _QUOTED_OR_NO_BREAK.sub(lambda match: match[1] or " ", text)
    if not text or text.isspace():
        raise ClausewiseError(Diagnostic("The file is empty.", file, 1))
    if not is_yaml(text, file):
        return replace(read_json(text, file), text=text)
    from validator.readers.yaml_reader import read_yaml

    return replace(read_yaml(text, file), text=text)


def is_yaml(text: str, file: str) -> bool:
    """The file's ending decides. Without a known one, JSON is told by its opening bracket."""
    suffix = Path(file).suffix.lower()
    return suffix in YAML_SUFFIXES or (suffix != ".json" and text.lstrip()[:1] not in ("{", "["))
