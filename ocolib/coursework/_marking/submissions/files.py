"""A class's folder as a tree, in which a zip is one more folder."""

import functools
import hashlib
import re
import tempfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

NOTEBOOK_SUFFIX = re.compile(r"(\.ipynb)+(\.json|\.txt)?$", re.IGNORECASE)  # as browsers save
# For one zip, with the zips inside it.
MOST_BYTES, MOST_FILES, DEEPEST_ZIP = 200_000_000, 2000, 3
_DEEPEST_FOLDER = 30


@dataclass(eq=False)
class File:
    """`name` leads from the class's folder, through any zips; `path` is where the bytes are."""

    name: PurePosixPath
    path: Path
    fault: str = ""  # why this zip, or some of it, was not opened

    def __post_init__(self) -> None:
        self.is_notebook = bool(NOTEBOOK_SUFFIX.search(self.name.name))
        if not self.is_notebook and self.name.suffix.lower() in (".json", ".txt", ""):
            with suppress(OSError), self.path.open("rb") as content:
                start = content.read(4000).replace(b"\0", b"")
                self.is_notebook = bool(re.match(rb'(?s)\W*\{.*"(cell_type|nbformat)"\s*:', start))

    @functools.cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.path.read_bytes()).hexdigest()


@dataclass(eq=False)
class Folder:
    name: PurePosixPath
    entries: "list[File | Folder]" = field(default_factory=list)
    is_zip: bool = False


Entry = File | Folder


def files_in(entry: Entry) -> Iterator[File]:
    if isinstance(entry, File):
        yield entry
    else:
        for inner in entry.entries:
            yield from files_in(inner)


def has_notebook(entry: Entry) -> bool:
    return any(file.is_notebook for file in files_in(entry))


def read_tree(root: Path, scratch: Path, ignore: Callable[[Path], bool]) -> Folder:
    """All that is under `root`. Zips are unpacked into `scratch`."""

    def read(path: Path) -> Entry:
        name = PurePosixPath(path.relative_to(root).as_posix())
        if path.is_file():
            return _Unpacker(scratch).opened(File(name, path))
        return Folder(name, [read(inner) for inner in sorted(path.iterdir()) if wanted(inner)])

    def wanted(path: Path) -> bool:
        # Further down, a link could lead in a circle.
        is_folder = path.is_dir() and (path.parent == root or not path.is_symlink())
        return (is_folder or path.is_file()) and _visible(path.name) and not ignore(path)

    return Folder(PurePosixPath(), [read(path) for path in sorted(root.iterdir()) if wanted(path)])


def _visible(name: str) -> bool:
    litter = "__MACOSX", "__pycache__", "site-packages", "Thumbs.db", "desktop.ini"
    return not name.startswith(".") and name not in litter


class _Unpacker:
    """Members are stored under names of our own, so none can lead out of the scratch folder."""

    def __init__(self, scratch: Path) -> None:
        self._scratch, self._bytes_left, self._files_left = scratch, MOST_BYTES, MOST_FILES

    def opened(self, file: File, depth: int = 1) -> Entry:
        if file.name.suffix.lower() != ".zip":
            return file
        folder = Folder(file.name, is_zip=True)
        faults: dict[str, str] = {}
        try:
            if depth > DEEPEST_ZIP:
                raise ValueError(f"zips are opened only {DEEPEST_ZIP} deep")
            with zipfile.ZipFile(file.path) as archive:
                for member, parts in _members(archive):
                    try:
                        inner = File(file.name.joinpath(*parts), self._unpack(archive, member))
                    except ValueError as error:
                        faults.setdefault(str(error), parts[-1])
                    else:
                        _folder_at(folder, parts[:-1]).entries.append(self.opened(inner, depth + 1))
        except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile) as error:
            file.fault = f"{file.name.name} was not opened: {error}."
        if faults:
            reasons = "; ".join(f"at {name}, {reason}" for reason, name in faults.items())
            file.fault = f"Some of {file.name.name} was not unpacked: {reasons}."
        if file.fault:
            folder.entries.append(file)
        return folder

    def _unpack(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Path:
        if member.file_size > self._bytes_left or not self._files_left:
            raise ValueError(
                f"it passes the limit of {MOST_BYTES // 10**6} MB or {MOST_FILES} files"
            )
        if member.flag_bits & 1:
            raise ValueError("it needs a password")
        # Python holds only these two kinds to the size that they state.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise ValueError("its kind of compression is not one that we open")
        self._bytes_left -= member.file_size
        self._files_left -= 1
        try:
            with (
                archive.open(member) as packed,
                tempfile.NamedTemporaryFile(dir=self._scratch, delete=False) as unpacked,
            ):
                while chunk := packed.read(1_000_000):
                    unpacked.write(chunk)
        except (zipfile.BadZipFile, zlib.error, EOFError) as error:
            raise ValueError("it is damaged") from error
        return Path(unpacked.name)


def _members(archive: zipfile.ZipFile) -> list[tuple[zipfile.ZipInfo, list[str]]]:
    """The visible files and the parts of their names. Notebooks get their room first."""
    members = []
    for member in archive.infolist():
        parts = re.split(r"[/\\:]", member.filename)
        is_folder = not parts[-1]
        parts = [part for part in parts if part.strip(". ")][-_DEEPEST_FOLDER:]
        if parts and not is_folder and all(map(_visible, parts)):
            members.append((member, parts))
    return sorted(members, key=lambda each: (not NOTEBOOK_SUFFIX.search(each[1][-1]), each[1]))


def _folder_at(folder: Folder, parts: list[str]) -> Folder:
    for part in parts:
        name = folder.name / part
        known = [e for e in folder.entries if isinstance(e, Folder) and e.name == name]
        if not known:
            folder.entries.append(new := Folder(name))
            known = [new]
        folder = known[0]
    return folder
