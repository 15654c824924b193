"""The `ocolib` command: open the course, hand it out, mark it."""

import argparse
import math
import sys
from collections.abc import Sequence
from pathlib import Path

_DEFAULT_FOLDER = "ocolib-course"
_JUPYTER_SWITCHES = {"--no-browser", "--allow-root", "--debug", "-y"}


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    parser = _parser()
    try:
        # argparse would take the 8888 of `--port 8888` for the folder.
        if arguments[:1] == ["lab"] and not {"-h", "--help"} & set(arguments):
            _lab(arguments[1:])
        else:
            options = parser.parse_args(arguments or ["--help"])
            options.command(options)
    except (ValueError, OSError) as error:
        print(f"ocolib: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("ocolib: interrupted", file=sys.stderr)
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="ocolib", description=__doc__)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    lab = commands.add_parser(
        "lab",
        help="open the course in JupyterLab",
        description="Copy the lessons that DIR lacks, and open JupyterLab there.",
        epilog="Other options, such as --port=8890, are passed on to JupyterLab.",
    )
    lab.add_argument("folder", nargs="?", metavar="DIR", help=f"default: ./{_DEFAULT_FOLDER}")
    lab.add_argument("--no-browser", action="store_true", help="only print the address")

    copy = commands.add_parser(
        "copy",
        help="write the lessons into a folder",
        description="Write the lessons into DIR, without solutions. Changed files are kept.",
    )
    copy.set_defaults(command=_copy, variant="blank")
    copy.add_argument("folder", type=_path, metavar="DIR")
    copy.add_argument(
        "--update",
        action="store_true",
        help="replace lessons of an earlier edition: answers move over, and the old files are kept",
    )
    variants = copy.add_mutually_exclusive_group()
    for name, text in ("solved", "fill the answers in"), ("nbgrader", "as nbgrader's sources"):
        variants.add_argument(
            f"--{name}", dest="variant", action="store_const", const=name, help=text
        )

    grade = commands.add_parser(
        "grade",
        help="mark a class",
        description="Mark the notebooks in FOLDER. This runs students' code with your rights.",
    )
    grade.set_defaults(command=_grade)
    grade.add_argument(
        "folder",
        type=_path,
        metavar="FOLDER",
        help="a subfolder for each student, or the files as a learning platform exports them",
    )
    grade.add_argument("--out", type=_path, default="grades.csv", help="default: %(default)s")
    grade.add_argument(
        "--timeout",
        type=_positive,
        default=60,
        metavar="SECONDS",
        help="for one statement or one check (default: %(default)s)",
    )
    grade.add_argument(
        "--memory",
        type=_positive,
        default=2000,
        metavar="MB",
        help="for one notebook (default: %(default)s)",
    )
    grade.add_argument(
        "--jobs", type=_positive, metavar="N", help="notebooks at a time (default: one a core)"
    )

    book = grade.add_argument_group("to fill in a gradebook")
    book.add_argument("--gradebook", type=_path, metavar="FILE", help="as the platform exports it")
    book.add_argument("--column", metavar="HEADING", help="where the totals go")
    book.add_argument("--out-of", type=_positive, metavar="N", help="the platform's maximum")
    by = book.add_mutually_exclusive_group()
    by.add_argument(
        "--match",
        action="append",
        default=[],
        metavar="HEADING",
        help="the column with the ids or names (default: found and shown); twice for a name in two",
    )
    by.add_argument("--groups", metavar="HEADING", help="for teams: the column with their names")

    for command in copy, grade:
        command.add_argument(
            "--exercises", type=_path, metavar="FILE.py", help="add exercises of your own"
        )
        command.add_argument(
            "--lesson",
            action="append",
            default=[],
            metavar="NUMBER",
            help="only this lesson (02) or sitting (02b); may be repeated",
        )
    return parser


def _path(text: str) -> Path:
    return Path(text).expanduser()


def _positive(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"must be a positive number, not {text!r}")


def _split_folder(arguments: list[str]) -> tuple[Path, list[str]]:
    """The first argument that is neither an option nor an option's value, and the others."""
    for index, (before, argument) in enumerate(zip(["=", *arguments], arguments)):
        if not argument.startswith("-") and ("=" in before or before in _JUPYTER_SWITCHES):
            return _path(argument), arguments[:index] + arguments[index + 1 :]
    return Path(_DEFAULT_FOLDER), arguments


# Each command imports what it needs, so that `ocolib --help` does not wait for Jupyter.


def _lab(arguments: list[str]) -> None:
    from ocolib.coursework._handout.lab import open_lab

    open_lab(*_split_folder(arguments))


def _copy(options: argparse.Namespace) -> None:
    from ocolib.coursework._handout.copying import copy_course
    from ocolib.coursework._handout.updating import update_course
    from ocolib.coursework._own_exercises import OwnExercises

    if options.exercises and (options.update or options.variant == "nbgrader"):
        raise ValueError("--exercises is for a new handout, and not for --update or --nbgrader")
    if options.update:
        update_course(options.folder, options.variant, options.lesson)
    else:
        own = options.exercises and OwnExercises(options.exercises)
        copy_course(options.folder, options.variant, options.lesson, own=own)


def _grade(options: argparse.Namespace) -> None:
    from ocolib.coursework._marking.grading import grade
    from ocolib.coursework._marking.kernel import Limits
    from ocolib.coursework._marking.reports.gradebook import Request
    from ocolib.coursework._own_exercises import OwnExercises

    book = options.gradebook, options.column, options.out_of, options.match, options.groups
    if any(book) and not all(book[:3]):
        raise ValueError("to fill in a gradebook, give --gradebook, --column and --out-of")
    own = options.exercises and OwnExercises(options.exercises)
    limits = Limits(options.timeout, options.memory)
    jobs = options.jobs and math.ceil(options.jobs)
    grade(
        options.folder,
        options.out,
        limits,
        jobs,
        options.lesson,
        own,
        Request(*book) if any(book) else None,
    )
