"""Facts, lists, tables and units in the words of their rule files, less all that only describes them."""

import re
from collections.abc import Container, Iterator
from functools import cached_property
from itertools import groupby

from validator.authoring.approvals.words import one_line, words
from validator.language import syntax
from validator.language.declarations import Fact, Origin, Shape, Table
from validator.language.model import Arrangement
from validator.language.parser import parse
from validator.language.spans import RuleFile, Span

_ONLY_DESCRIBING = ("often headed", "for the record", "with no range because")
_ONLY_FOR_READING = ("the main list", "recognised by its header")
_DESCRIPTION = re.compile(r' ?"[^"]*"$')


class Declarations:
    def __init__(self, arrangement: Arrangement) -> None:
        self._files = arrangement.files
        self._parsed: dict[RuleFile, syntax.File] = {}
        self._facts: dict[Span, syntax.Fact] = {}  # By the place of each one's name.

    def table(self, table: Table) -> str:
        shape = table.shape
        columns = [self._fact(fact) for _, fact in sorted(shape.facts.items()) if fact.span != table.span]
        return " ".join([f"table {table.name} {_rows(shape, ())}", *columns, "end"])

    def members(self, shape: Shape, reached: Container[object]) -> Iterator[tuple[str, str]]:
        """Each with its name. Two lists whose rows share a name keep their order: the first is meant."""
        own = [fact for fact in shape.facts.values() if fact in reached and fact.origin is Origin.STATED]
        for fact in sorted(own, key=lambda fact: (bool(fact.inner), (fact.inner or fact).name)):
            if fact.inner is None:
                yield f"fact {fact.name}", self._fact(fact)
                continue
            name = opening = f"{'list' if fact.rows else 'section'} {fact.name}"
            if fact.rows:
                opening += f" {_rows(fact.rows, reached)}"
            yield name, " ".join([opening, *(text for _, text in self.members(fact.inner, reached)), "end"])

    def units(self, text: str) -> dict[str, str]:
        """Those that the text names, each after the units that it is measured in."""
        found: dict[str, str] = {}
        for name in sorted(self._units.keys() & words(text)):
            unit = self._units[name]
            found |= self.units(unit.size.span.text) if unit.size else {}
            found[f"unit {name}"] = one_line(unit.span.text)
        return found

    @cached_property
    def _units(self) -> dict[str, syntax.Unit]:
        likely = (file for file in self._files if re.search(r"\bunit\b", file.text))
        nodes = (node for file in likely for node in self._statements(file))
        return {node.name.text: node for node in nodes if isinstance(node, syntax.Unit)}

    def _fact(self, fact: Fact) -> str:
        self._statements(fact.span.file)
        node = self._facts[fact.span]
        if not node.options:
            return _DESCRIPTION.sub("", one_line(node.span.text))
        opening = one_line(node.span._replace(end=node.options[0].span.start).text).rstrip(", ")
        options = (one_line(each.span.text) for each in node.options if each.phrase not in _ONLY_DESCRIBING)
        return ", ".join([opening, *sorted(options, key=words)])

    def _statements(self, file: RuleFile) -> tuple[syntax.Node, ...]:
        if file not in self._parsed:
            self._parsed[file] = parse(file)
            waiting = list(self._parsed[file].statements)
            while waiting:
                match node := waiting.pop():
                    case syntax.Fact():
                        self._facts[node.name.span] = node
                    case syntax.Section() | syntax.List():
                        waiting += node.members
                    case syntax.Table():
                        waiting.append(node.rows)
        return self._parsed[file].statements


def _rows(shape: Shape, reached: Container[object]) -> str:
    keys = f" keyed by {' and '.join(shape.keys)}" if shape.keys else ""
    idle = () if shape.order or shape.preceding in reached else ("in order of",)
    written = (one_line(option.text) for option in shape.options)
    options = [option for option in written if not option.startswith((*_ONLY_FOR_READING, *idle))]
    options.sort(key=lambda option: words(option)[:3])  # Of two orders, the later is meant.
    return ", ".join([f"of {shape.name}{keys}", *(option for option, _ in groupby(options))])
