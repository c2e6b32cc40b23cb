"""Judges documents against access arrangements. Only the names in `__all__` are public."""

from validator.version import __version__

__all__ = [
    "ClausewiseError",
    "Diagnostic",
    "Finding",
    "NotExamined",
    "OnTrust",
    "Outcome",
    "Result",
    "__version__",
    "check",
]

# They are imported at first use, so that the command can catch Ctrl-C before it loads anything large.
TYPE_CHECKING = False
if TYPE_CHECKING:
    from validator.api import (
        ClausewiseError,
        Diagnostic,
        Finding,
        NotExamined,
        OnTrust,
        Outcome,
        Result,
        check,
    )
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from validator import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*globals(), *__all__]
