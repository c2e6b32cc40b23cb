"""One file and how it is to be read. It is judged once, in the background; a change makes a new Work."""

import threading
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from validator.checking import exports, together
from validator.checking.pipeline import drafted_profile, open_case, read_source
from validator.documents.options import ReadOptions
from validator.drafting.profiles import Draft
from validator.engine.findings import Result
from validator.engine.judge import Case
from validator.engine.tally import Listing
from validator.errors import ClausewiseError, Diagnostic
from validator.reports.formats import FORMATS, render
from validator.reports.run import Run
from validator.web.finding_index import FindingIndex
from validator.web.project import Project
from validator.web.uploads import Upload
from validator.web.wording import Words


class Judged(NamedTuple):
    """`result` is without its findings. `unit` is what the file's places are counted in."""

    result: Result
    findings: FindingIndex
    words: Words
    unit: str
    is_long: bool
    warnings: list[Diagnostic]


@dataclass
class Work:
    """`project` keeps the rules as they were, so that every download agrees with what is on show."""

    project: Project
    upload: Upload
    options: ReadOptions
    earlier: tuple[Upload, ...] = ()  # Files whose rows are looked up, but not judged.
    is_typed: bool = False  # Whether it comes from a form, and so has no lines that a person would know.
    news: tuple[str, ...] = ()  # What the page has just done, to be told above the findings.
    share_done: float | None = field(default=None, init=False)
    _outcome: Judged | Exception | None = field(default=None, init=False)
    _is_done: threading.Event = field(default_factory=threading.Event, init=False)

    @property
    def size(self) -> int:
        return sum(len(each.content) for each in (self.upload, *self.earlier))

    def start(self) -> None:
        threading.Thread(target=self._judge, daemon=True).start()

    def wait(self, seconds: float | None) -> bool:
        return self._is_done.wait(seconds)

    def judged(self) -> Judged:
        """Raises whatever stopped the check."""
        self.wait(None)
        if isinstance(self._outcome, Exception):
            raise self._outcome.with_traceback(None)
        assert self._outcome is not None
        return self._outcome

    @cached_property
    def draft(self) -> Draft:
        return drafted_profile(self.upload.input, self.project.library, self.options)

    def open(self, *, is_whole: bool = False) -> Case:
        """A case may hold its whole document, so none is kept."""
        library, inputs = self.project.library, [each.input for each in (self.upload, *self.earlier)]
        if is_whole:
            sources = (read_source(file, library, self.options) for file in inputs)
            cases = [Case(source, *library.identify(source)) for source in sources]
        else:
            cases = [open_case(file, library, self.options) for file in inputs]
        if strangers := [case.source.file for case in cases if case.kind is not cases[0].kind]:
            raise ClausewiseError(Diagnostic("This earlier file is another kind of document.", strangers[0]))
        if faults := together.pool([*cases[1:], cases[0]]):
            raise ClausewiseError(*(each for fault in faults.values() for each in fault.diagnostics))
        return cases[0]

    def report(self, form: str) -> str | bytes:
        case, waiving, most = self.open(), self.project.waiving(), FORMATS[form].most
        run = Run(keeps_cases=True, may_use_disk=False, is_brief=most is not None)
        if sign_off := self.project.sign_off(run.warnings):
            run.add_approvals = sign_off.added_to
        run.add(case, case.result(Listing(most=most, progress=self._note), waiving.of_copy(*self.upload)))
        run.warnings += waiving.unmatched()
        return render(run, form)

    def exported(self, name: str) -> exports.Exported:
        case = self.open()
        export = exports.export_named(name, case)
        if not case.can_gather(export):
            case = self.open(is_whole=True)
        return exports.exported(export, case, self.project.waiving().of_copy(*self.upload))

    def _judge(self) -> None:
        try:
            case, waiving = self.open(), self.project.waiving()
            listing = Listing(may_use_disk=True, needs_digest=False, progress=self._note)
            result = case.result(listing, waiving.of_copy(*self.upload))
            warnings = waiving.unmatched()
            if sign_off := self.project.sign_off(warnings):
                result = sign_off.added_to(result, case)
            self._outcome = Judged(
                replace(result, findings=[]),
                FindingIndex(result.findings, case.kind),
                Words(case.rulebook.arrangement, case.kind),
                case.source.counted_in,
                case.is_batched,
                warnings,
            )
        except Exception as error:  # The request that asks for the outcome raises it.
            self._outcome = error
        finally:
            self._is_done.set()

    def _note(self, share: float) -> None:
        self.share_done = share
