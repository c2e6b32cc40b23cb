"""Works out how a chosen file is to be read: by what it says of itself, or by a profile that fits it."""

from contextlib import suppress
from dataclasses import replace

from validator.checking.pipeline import drafted_profile
from validator.documents.options import ReadOptions
from validator.documents.profile import Profile
from validator.documents.spelling import loosely
from validator.errors import ClausewiseError
from validator.readers.forms import OPENING_BYTES, Form, form_of
from validator.web.project import Project
from validator.web.uploads import Upload

_BYTES_SAMPLED = 200_000


def reading_of(upload: Upload, project: Project, expected: ReadOptions) -> ReadOptions:
    """`expected` has the kind that the job is usually about, if there is a job."""
    sample = _sample(upload).input
    with suppress(ClausewiseError):  # A kind that is recognised by its header needs no telling.
        draft = drafted_profile(sample, project.library, ReadOptions(expected.arrangement))
        if (kind := draft.profile.options["kind"]) != expected.kind:
            return ReadOptions(draft.profile.options["arrangement"], kind)
    fitting = []
    for profile in project.profiles():
        if _is_for(profile, expected):
            with suppress(ClausewiseError):
                options = expected.with_profile(replace(profile, file=project.shown(profile.file)))
                if _has_just(profile, list(drafted_profile(sample, project.library, options).cells)):
                    fitting.append(options)
    # Two systems may use the same headings in different senses, and then the user must say which.
    return fitting[0] if len(fitting) == 1 else expected


def _is_for(profile: Profile, expected: ReadOptions) -> bool:
    wanted = {"arrangement": expected.arrangement, "kind": expected.kind}
    return all(name is None or profile.options.get(key) in (None, name) for key, name in wanted.items())


def _has_just(profile: Profile, headings: list[str]) -> bool:
    return set(map(loosely, (*profile.columns, *profile.codes))) == set(map(loosely, headings))


def _sample(upload: Upload) -> Upload:
    """The opening rows of a long table of text. Any other file is read whole."""
    opening = upload.content[:_BYTES_SAMPLED]
    with suppress(ClausewiseError):
        is_cut_safely = len(opening) < len(upload.content) and b"\0" not in opening
        if (
            is_cut_safely
            and form_of(opening[:OPENING_BYTES], upload.name, kind_is_given=True) is Form.DELIMITED
        ):
            return upload._replace(content=opening[: opening.rfind(b"\n") + 1])
    return upload
