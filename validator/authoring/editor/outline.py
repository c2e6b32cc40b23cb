"""A file's statements, under the clauses that they stand under."""

from dataclasses import dataclass, field

from validator.language import syntax
from validator.language.spans import Span


@dataclass
class Entry:
    name: str
    role: str
    detail: str | None
    span: Span
    name_span: Span
    children: list["Entry"] = field(default_factory=list)


def outline(tree: syntax.File) -> list[Entry]:
    entries: list[Entry] = []
    clause = None
    for node in tree.statements:
        entry = _entry(node)
        if isinstance(node, syntax.Clause) and entry:
            entries.append(clause := entry)
        elif clause:
            clause.span = clause.span._replace(end=max(clause.span.end, node.span.end))
            clause.children += filter(None, [entry])
        elif entry:
            entries.append(entry)
    return entries


def _entry(node: syntax.Node) -> Entry | None:
    def named(name: syntax.Name, role: str, detail: str | None = None) -> Entry:
        return Entry(
            name.text, role, detail, node.span, name.span if node.span.holds(name.span) else node.span
        )

    match node:
        case syntax.Clause():
            return named(node.reference, "clause", node.title)
        case syntax.Rule():
            return named(node.id, "rule", node.statement)
        case syntax.Excuse() | syntax.AmendedRule():
            return named(node.id, "rule", "exception" if isinstance(node, syntax.Excuse) else "amendment")
        case syntax.NewValue():
            return named(node.name, "definition", "amendment" if node.is_amendment else "exception")
        case syntax.Definition() | syntax.Carry():
            return named(node.name, "definition")
        case syntax.Document() | syntax.Fact() | syntax.Extract():
            return named(node.name, type(node).__name__.lower(), node.description)
        case syntax.Scenario() | syntax.Unit() | syntax.Group() | syntax.Report():
            return named(node.name, type(node).__name__.lower())
        case syntax.Section() | syntax.List() | syntax.Table():
            holder = node.rows if isinstance(node, syntax.Table) else node
            entry = named(holder.name, type(node).__name__.lower(), holder.description)
            entry.children += filter(None, map(_entry, holder.members))
            return entry
        case syntax.Example():
            return Entry(node.title.strip() or "example", "example", None, node.span, node.span)
        case syntax.Use():
            return Entry(node.module, "module", None, node.span, node.span)
    return None
