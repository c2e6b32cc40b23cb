"""A long file of JSON Lines."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import json

from validator import limits
from validator.columnar.rows.tables import TableRows
from validator.readers.bulk import strings
from validator.readers.bulk.blocks import Block, Lines, TextFile
from validator.readers.bulk.strings import Array, Strings
from validator.readers.json_lines import json_objects, keyed_sheet
from validator.readers.sheets import Row, Sheet
from validator.values.types import Text

# No plain string has an escape or opens with a colon or space, so `":` always ends a key.
_STRING = r'"(?:[^"\\\x00-\x1f: ][^"\\\x00-\x1f]*)?"'
_BARE = r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?|true|false"
_SIMPLE_KEY = re.compile(r"\w[\w ()$%/.-]{0,99}", re.ASCII)
_MOST_KEYS = 200  # So many fit in one pattern.


def _plain(key: str) -> str:
    """The pattern of a block of flat objects, whose keys match `key`."""
    member = rf" *{key}: *(?:{_STRING}|{_BARE}|null) *"
    return rf"\A(?:\{{{member}(?:,{member})*\}} *\n)*\z"


def with_every_key(head: str, text: TextFile) -> Sheet:
    """The first rows, under the keys of the whole file. A block is parsed only if it may have a new one."""
    objects = list(json_objects(head, text.name))
    keys, first = dict.fromkeys(key for _, data in objects for key in data), 1
    for block in text.blocks(limits.MEGABYTE):
        simple = islice(filter(_SIMPLE_KEY.fullmatch, keys), _MOST_KEYS)
        if not (keys and strings.matches(block.text, _plain(f'"(?:{"|".join(map(re.escape, simple))})"'))):
            later = json_objects(block.text.decode(), text.name, first)
            keys |= dict.fromkeys(key for _, data in later for key in data)
        first += block.lines
    return keyed_sheet(objects, list(keys))


class JsonLinesRows(TableRows):
    @property
    def _keys(self) -> Sequence[str]:
        return self._layout.header.cells

    def _past_header(self, blocks: Iterator[Block]) -> tuple[int, Block]:
        return 1, Block(b"", 0)

    def _rows(self, lines: Lines, first: int) -> Iterator[Row]:
        for number, line in enumerate(() if lines.at_end_of_block else lines, first):
            data = next((data for _, data in json_objects(line, self._text.name, number)), {})
            yield number, [data.get(key) for key in self._keys]
            if lines.at_end_of_block:
                return

    def _is_plain(self, text: bytes) -> bool:
        return strings.matches(text, _plain(_STRING))

    def _columns(self, block: Block, first: int) -> tuple[list[Strings], Array]:
        """Arrow would read a bare number as a float, so each is put in quotes."""
        quoted = pc.replace_substring_regex(strings.as_one(block.text), rf'": *({_BARE})', r'":"\1"')
        text = quoted[0].as_buffer()
        schema = pa.schema(dict.fromkeys(self._keys, pa.string()))
        table = json.read_json(
            text,
            json.ReadOptions(use_threads=False, block_size=len(text) + 1),
            json.ParseOptions(explicit_schema=schema),
        )
        return [strings.joined(table[key]).fill_null("") for key in self._keys], np.arange(block.lines)

    def _irregular(self, columns: list[Strings], size: int) -> Array:
        """In quotes, a bare true or false could pass for text."""
        irregular = np.zeros(size, bool)
        for column in self._layout.columns:
            if isinstance(column.fact.type, Text):
                irregular |= strings.mask(pc.is_in(columns[column.position], strings.of(["true", "false"])))
        return irregular
