"""Run each cell again after Run All, in the kernel that nbval already has.

Every cell meets the names as Run All left them, except those to which several cells give different
values. What such a name holds depends on which cell ran last, so it is hidden. A cell that sets it
before reading it never notices; any other raises a NameError, whichever order would have hurt it.
"""

import ast
import re
from pathlib import Path

from nbformat import from_dict
from nbval.plugin import coalesce_streams

from ocolib._jupyter import WIDGET_TYPE

UNDEFINED = re.compile(r"name '(\w+)' is not defined")


def run(notebook, code):
    """The outputs of some code, in the form in which nbval keeps a cell's."""
    outputs = []

    def keep(message):
        if message["msg_type"] in ("stream", "display_data", "execute_result", "error"):
            outputs.append(from_dict({"output_type": message["msg_type"], **message["content"]}))

    notebook.kernel.kc.execute_interactive(
        code, store_history=False, stop_on_error=False, timeout=600, output_hook=keep
    )
    return coalesce_streams(outputs)


def call(module, function, *arguments):
    """Code that calls a function of a module in this folder, and binds no name."""
    find = f"__import__('site').addsitedir({str(Path(__file__).parent)!r})"
    return f"({find} or __import__({module!r})).{function}(*{arguments!r})"


def ask(notebook, function, *arguments):
    """What a function of rerun_probe.py returns in the notebook's kernel."""
    outputs = run(notebook, f"print({call('rerun_probe', function, *arguments)})")
    if trouble := traceback(outputs):
        raise RuntimeError(trouble)
    return ast.literal_eval(dict(shown(outputs))["stdout"])


def traceback(outputs):
    return "\n".join(line for output in outputs for line in output.get("traceback", []))


def shown(outputs):
    """What a student sees of some outputs, as pairs of a kind and its content."""
    pairs = []
    for output in outputs:
        if output.output_type == "error":
            pairs.append(("error", f"{output.ename}: {output.evalue}"))
        elif output.output_type == "stream":
            pairs.append((output.name, output.text))
        else:  # a widget's id is random, and an explorer also shows a picture
            pairs += sorted(pair for pair in output.data.items() if pair[0] != WIDGET_TYPE)
    return pairs


def difference(first, second):
    """How a second run's outputs differ from the first's, in words. None if they do not."""
    first, second = shown(first), shown(second)
    if first == second:
        return None
    for kind, content in second:
        if kind == "error" and (kind, content) not in first:
            return f"raises {content}"
    for (kind, old), (new_kind, new) in zip(first, second):
        if kind == new_kind and old != new:
            if kind.startswith("image/"):
                return "draws another picture"
            return f"shows {new!r:.300} in place of {old!r:.300}"
    return f"shows {[kind for kind, _ in second]} in place of {[kind for kind, _ in first]}"


def label(cell):
    first_line = cell.cell.source.partition("\n")[0]
    return f"{cell.name} [{first_line:.50}]"


class SecondRun:
    """A notebook whose cells, which are nbval's items, have all run once."""

    def __init__(self, cells):
        self.cells, self.notebook = cells, cells[0].parent
        self.reused = ask(self.notebook, "reused_names")

    def _run(self, code, position):
        """The outputs of code that stands at a position, and a fault for each reused name read."""
        read = []
        while True:
            ask(self.notebook, "reset", position, list(self.reused), read)
            outputs = run(self.notebook, code)
            text = " ".join(str(content) for _, content in shown(outputs))
            missed = set(UNDEFINED.findall(text)) & set(self.reused) - set(read)
            if not missed:
                return outputs, [self._reads(name) for name in read]
            read += sorted(missed)  # lend it, to find the next one too

    def _reads(self, name):
        setters = ", ".join(label(self.cells[position]) for position in self.reused[name])
        return f"reads `{name}`, which gets different values in {setters}"

    def _changes(self, name, position):
        word = re.compile(rf"\b{name}\b")
        later = [cell.name for cell in self.cells[position + 1 :] if word.search(cell.cell.source)]
        suspects = f" (later used in {', '.join(later)})" if later else ""
        return f"gives `{name}` another value than Run All left{suspects}"

    def cell_faults(self):
        ask(self.notebook, "forget_caches")
        report = []
        for position, cell in enumerate(self.cells):
            outputs, faults = self._run(cell.cell.source, position)
            if change := difference(cell.test_outputs, outputs):
                faults.append(change)
            changed = [n for n in ask(self.notebook, "changed_names") if n not in self.reused]
            faults += [self._changes(name, position) for name in changed]
            if faults:
                report.append("\n    ".join([f"{label(cell)}, run again,", *faults]))
        return report

    def explorer_faults(self):
        outputs, faults = self._run(call("explorer_probe", "try_again"), len(self.cells))
        errors = [content for kind, content in shown(outputs) if kind == "error"]
        return [f"An explorer {fault}" for fault in faults] + errors
