"""What a file's name says about whose it is."""

import functools
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ocolib.coursework._cells import lesson_paths
from ocolib.coursework._marking.submissions.files import NOTEBOOK_SUFFIX, Entry, File, has_notebook

# Each matches all that the platform puts before the student's own name for a file.
_PLATFORMS = [
    (platform, re.compile(pattern, re.IGNORECASE))
    for platform, pattern in (
        ("Moodle", r"(?P<name>.*?)_(?P<id>\d+)_assignsubmission_[a-z]*_?"),
        ("Blackboard", r"(?P<name>(?P<id>.+_.+?))_attempt_\d{4}(-\d\d){2,5}_?"),
        ("Brightspace", r"(?P<id>\d+-\d+) - (?P<name>.+?) ?- (.*?\d{4}.*?( - |$))?"),
        ("Canvas", r"(late_)?(?P<name>anon)_(?P<id>[a-z\d]+)_((?P<file>\d+)_|(?=\w+\.html$))"),
        ("Canvas", r"(?P<name>.+?)(_late)?_(?P<id>\d+)_((?P<file>\d{3,})_|(?=(text|link)\.html$))"),
    )
]


class Signature(NamedTuple):
    """Whom a learning platform names. Files are one person's only if all three parts agree."""

    platform: str
    name: str
    id: str


def signatures(entries: Sequence[Entry]) -> dict[Entry, Signature]:
    """The entries of one folder that a platform has named."""
    signed, file_ids = {}, {}
    for entry in entries:
        platform, match = _match(entry.name.name)
        is_file = isinstance(entry, File) or entry.is_zip
        if match and (is_file or platform != "Canvas"):  # Canvas makes no folders
            signed[entry] = Signature(platform, match["name"].strip(), match["id"])
            if platform == "Canvas":
                file_ids[entry] = match["file"]
    doubtful = _only_like_canvas({entry: signed[entry] for entry in file_ids}, file_ids)
    return {entry: signature for entry, signature in signed.items() if signature not in doubtful}


def _only_like_canvas(signed: dict[Entry, Signature], file_ids: dict[Entry, str]) -> set[Signature]:
    """A word and two numbers may as well be a course's, as in MATH_301_2026_ann.ipynb."""
    groups = defaultdict(list)
    for entry, signature in signed.items():
        groups[signature].append(entry)
    one_word_for_all = len({signature.name.lower() for signature in groups} - {"anon"}) == 1
    doubtful = set()
    for signature, entries in groups.items():
        ids = [file_ids[entry] for entry in entries if file_ids[entry]]
        names = [original_name(entry.name.name) for entry in entries if has_notebook(entry)]
        is_a_crowd = len({name_beside_lesson(name) for name in names} - {""}) > 1 or any(
            count > 2 for count in Counter(map(sitting_in, names)).values()
        )
        is_no_name = one_word_for_all or not re.fullmatch(r"\D+", signature.name)
        # Canvas never gives two files one number.
        if len(set(ids)) < len(ids) or (is_no_name and signature.name != "anon" and is_a_crowd):
            doubtful.add(signature)
    return doubtful


def _match(name: str) -> tuple[str, re.Match[str] | None]:
    matches = ((platform, pattern.match(name)) for platform, pattern in _PLATFORMS)
    return next(((platform, match) for platform, match in matches if match), ("", None))


def original_name(name: str) -> str:
    """A file's name without what a platform has put before it."""
    match = _match(name)[1]
    rest = name[match.end() :] if match else name
    return rest if rest[:1] not in ("", ".") else name


def stem_of(name: str) -> str:
    return re.sub(r"(?i)\.(zip|json|txt)$", "", NOTEBOOK_SUFFIX.sub("", name))


def sitting_in(name: str) -> str:
    """The sitting that a file is named after, if any."""
    match = _sittings().search(name)
    return match[0].lower() if match else ""


def name_beside_lesson(name: str) -> str:
    """What is left of a file's name without the sitting's. A copy's number is no name."""
    rest = _sittings().sub("", stem_of(name))
    return "" if re.fullmatch(r"(?i)[\W_]*(copy)?[\W_]*\d{0,2}\W*", rest) else rest.strip(" _-.")


@functools.cache
def _sittings() -> re.Pattern[str]:
    stems = sorted((path.stem for path in lesson_paths()), key=len, reverse=True)
    return re.compile("|".join(map(re.escape, stems)), re.IGNORECASE)
