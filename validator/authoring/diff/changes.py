"""Compares two rulebooks entry by entry, and follows each change to the rules that it reaches."""

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from validator.authoring.diff.forms import differences
from validator.authoring.diff.outline import Aspects, Entry, outline
from validator.authoring.diff.reduction import Key
from validator.authoring.diff.rows import row_differences
from validator.language.model import Use
from validator.rulebooks.rulebook import Rulebook

_ACTING = ("rule", "refusal", "fill", "reported value", *Use)


@dataclass
class Reach:
    kind: str
    what: str
    name: str
    through: list[str]  # From the change outward.


@dataclass
class Change:
    kind: str
    what: str
    name: str
    change: str  # added, removed or changed
    file: str | None
    line: int | None
    details: list[str] = field(default_factory=list)
    rows: list[str] = field(default_factory=list)
    reaches: list[Reach] = field(default_factory=list)


@dataclass
class Changes:
    meaning: list[Change] = field(default_factory=list)
    wording: list[Change] = field(default_factory=list)


def compare(old: Rulebook, new: Rulebook) -> Changes:
    before, after = outline(old.arrangement), outline(new.arrangement)
    users: dict[Key, list[Key]] = defaultdict(list)
    for entry in after.values():
        for used in entry.uses:
            users[used].append(entry.key)
    changes = Changes()
    for was, now in _paired(before, after):
        if was and now:
            change = _change(now, "changed", _in_aspects(was.meaning, now.meaning))
            wording = _in_aspects(was.wording, now.wording)
            if now.key.what == "table":
                tables = old.tables[now.key.name], new.tables[now.key.name]
                rows = row_differences(*tables)
                change.details += rows[:1]
                change.rows = rows[1:]
                earlier, later = ({row.source for row in table} for table in tables)
                wording += [f'source: added "{source}"' for source in sorted(later - earlier)]
                wording += [f'source: removed "{source}"' for source in sorted(earlier - later)]
            if change.details:
                paths = _paths(now.key, users)
                change.reaches = [Reach(*key, path) for key, path in paths.items() if key.what in _ACTING]
                if now.key.what == "definition" and all(key.what == "definition" for key in paths):
                    wording += change.details  # Only messages use it, if anything does.
                else:
                    changes.meaning.append(change)
            if wording:
                changes.wording.append(_change(now, "changed", wording))
        elif lone := was or now:
            if lone.span is None and not lone.meaning:
                continue  # It follows from another entry.
            # A definition means nothing until it is used, and then its user has changed.
            matters = lone.meaning and lone.key.what != "definition"
            statement = lone.wording.get("statement")
            change = _change(lone, "added" if now else "removed", [statement.words] if statement else [])
            (changes.meaning if matters else changes.wording).append(change)
    return changes


def _change(entry: Entry, how: str, details: list[str]) -> Change:
    span = entry.span
    return Change(*entry.key, how, span.file.path if span else None, span.line if span else None, details)


def _paired(before: dict[Key, Entry], after: dict[Key, Entry]) -> Iterator[tuple[Entry | None, Entry | None]]:
    """By name. A refusal has none, so it is known by its meaning or else by its message."""
    gone = {key: entry for key, entry in before.items() if key not in after or key.what == "refusal"}
    matched = {key: before[key] for key in after if key in before and key not in gone}
    for alike in (
        lambda was, now: not _in_aspects(was.meaning, now.meaning),
        lambda was, now: was.wording["message"] == now.wording["message"],
    ):
        for key, now in after.items():
            if key.what == "refusal" and key not in matched:
                for was in gone.values():
                    if was.key[:2] == key[:2] and alike(was, now):
                        matched[key] = gone.pop(was.key)
                        break
    yield from ((matched.get(key), entry) for key, entry in after.items())
    yield from ((entry, None) for entry in gone.values())


def _in_aspects(old: Aspects, new: Aspects) -> list[str]:
    found: list[str] = []
    for label in new | old:
        was, now, lead = old.get(label), new.get(label), f"{label}: " if label else ""
        if was and now:
            found += (lead + difference for difference in differences(was, now))
        elif was or now:
            found.append(f"{lead}{now.words if now else 'none'}, was {was.words if was else 'none'}")
    return list(dict.fromkeys(found))


def _paths(start: Key, users: dict[Key, list[Key]]) -> dict[Key, list[str]]:
    """All that uses `start`, each with the shortest way there."""
    paths: dict[Key, list[str]] = {}
    waiting = deque([start])
    while waiting:
        key = waiting.popleft()
        for user in users.get(key, ()):
            if user not in paths and user != start:
                paths[user] = [] if key == start else [*paths[key], key.name or key.what]
                waiting.append(user)
    return paths
