"""Cuts a working down to what a person wants to read: each thing once, and no mere go-betweens."""

from collections.abc import Iterator
from dataclasses import replace
from textwrap import shorten

from validator.explain.working import Node, Role, Working

_LONGEST_FORMULA = 100
_INPUTS = (Role.FACT, Role.DEFAULT, Role.MISSING)


def pruned(working: Working) -> Working:
    return replace(working, steps=tuple(_kept(working.steps, set())))


def _kept(nodes: tuple[Node, ...], inputs_shown: set[tuple[str | None, str]]) -> Iterator[Node]:
    for node in nodes:
        if node.repeated or (node.role in _INPUTS and (node.path, node.label) in inputs_shown):
            continue
        if node.role in _INPUTS and node.path:
            inputs_shown.add((node.path, node.label))
        steps = tuple(_kept(node.steps, inputs_shown))
        if _only_fetches(node, steps):
            yield steps[0]
        else:
            formula = node.formula and shorten(node.formula, _LONGEST_FORMULA, placeholder=" ...")
            yield replace(node, steps=steps, formula=formula)


def _only_fetches(node: Node, steps: tuple[Node, ...]) -> bool:
    """A definition that gives just the figure of one table row."""
    return node.role is Role.DEFINITION and [(step.role, step.value) for step in steps] == [
        (Role.TABLE, node.value)
    ]
