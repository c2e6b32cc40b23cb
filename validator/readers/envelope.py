"""An XML message whose CSVData elements hold a table, as aseXML's do."""

import re
from dataclasses import dataclass
from typing import NamedTuple
from xml.parsers import expat

from validator import files, limits
from validator.errors import ClausewiseError, Diagnostic, listed, quoted

TABLE, _COUNT, _TRANSACTION = "CSVData", "RecordCount", "Transaction"


class Table(NamedTuple):
    """Blank lines put each row of `text` on its line of the message. `element` says what the rows are."""

    text: str
    element: str


@dataclass
class _Element:
    name: str
    line: int
    text: list[str] | None = None
    count: "_Element | None" = None
    holds_table: bool = False


def table_in(content: bytes, file: str) -> Table:
    """The tables of several transactions are joined under one header."""

    def refusal(line: int | None, message: str, hint: str | None = None) -> ClausewiseError:
        return ClausewiseError(Diagnostic(message, file, line, hint=hint))

    parser = expat.ParserCreate()
    open_elements = [_Element("", 1)]
    found: list[tuple[_Element, _Element]] = []  # Each table, with the element that holds it.
    bare: list[_Element] = []

    def start(name: str, _: object) -> None:
        name, line = name.rpartition(":")[2], parser.CurrentLineNumber
        if open_elements[-1].text is not None:
            raise refusal(line, f"{open_elements[-1].name} holds an element, {quoted(name)}, among its text.")
        if len(open_elements) > limits.NESTING:
            raise refusal(line, f"The file is nested more deeply than the limit of {limits.NESTING} levels.")
        open_elements.append(_Element(name, line, [] if name in (TABLE, _COUNT) else None))

    def characters(text: str) -> None:
        if (held := open_elements[-1].text) is not None:
            held.append(text)

    def end(_: str) -> None:
        element, holder = open_elements.pop(), open_elements[-1]
        if element.name == _COUNT:
            holder.count = element
        elif element.name == TABLE:
            breaks = sum(text.count("\n") for text in element.text or ())
            element.line = max(element.line, parser.CurrentLineNumber - breaks)  # Its tag may span lines.
            found.append((element, holder))
        elif element.name == _TRANSACTION and not element.holds_table:
            bare.append(element)
        holder.holds_table |= element.holds_table or element.name == TABLE

    def doctype(*_: object) -> None:
        raise refusal(parser.CurrentLineNumber, "This XML has a DOCTYPE, which a message may not have.")

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = characters, doctype
    try:
        parser.Parse(content.rstrip(files.END_MARK.encode()), True)
    except expat.ExpatError as error:
        raise refusal(
            error.lineno, f"This XML is not well-formed: {expat.ErrorString(error.code)}."
        ) from None
    except (LookupError, ValueError):
        raise refusal(1, "This XML is in an encoding that cannot be read.", "Save it as UTF-8.") from None

    if not found:
        raise refusal(None, f"This is XML with no {TABLE} element, so it holds no table that can be read.")
    if bare:
        raise refusal(bare[0].line, f"This transaction has no {TABLE} element, so it cannot be judged.")
    pieces: list[str] = []
    line, first = 1, None
    for table, holder in found:
        text = re.sub("\r\n?", "\n", "".join(table.text or ()))
        header, _, rows = text.lstrip().partition("\n")
        records, stated = _records(rows), "".join(holder.count.text or ()).strip() if holder.count else None
        if holder.count and stated != str(records).zfill(len(stated or "")):
            message = f"{_COUNT} is {quoted(stated or '')}, but the rows in {TABLE} number {records:,}."
            raise refusal(holder.count.line, message, "Ask the sender for the whole message.")
        if not records:
            continue
        if first is None:
            first = holder.name, header
        elif first == (holder.name, header):
            text = "\n" * (text.count("\n") - rows.count("\n")) + rows
        else:
            names = listed(map(quoted, dict.fromkeys((first[0], holder.name))))
            message = f"The message holds tables of different kinds or columns, in {names}."
            raise refusal(table.line, message, "Save each as a CSV file, and check those.")
        pieces += "\n" * (table.line - line), text.rstrip()
        line = max(line, table.line) + pieces[-1].count("\n")
    if first is None:
        raise refusal(found[0][0].line, f"The message has no records to judge: its {TABLE} is empty.")
    return Table("".join(pieces), first[0])


def _records(rows: str) -> int:
    """A line break within quotation marks begins no new one."""
    count, is_quoted = 0, False
    for line in rows.split("\n"):
        count += not is_quoted and bool(line.strip())
        is_quoted ^= line.count('"') % 2 == 1
    return count
