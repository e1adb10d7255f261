"""Each pass alone, on the hand-written IR in passes/NAME.test.

A case is a heading, some IR, and lines that begin with `--`. Library routines need no `declare`.

    == acts: what it does          the pass must change the IR, and meet the expectations
    == keeps: why it must not      it must change nothing; or, given expectations, meet just those

    -- has: PATTERN                some line matches, later than the line of the last `has`
    -- no: PATTERN                 no line matches
    -- 3 times: PATTERN            just so many do
    -- in a loop: PATTERN          some line of a loop matches
    -- in no loop: PATTERN         no line of a loop matches
    -- outside loops: PATTERN      some line matches, and none of a loop does
    -- within: @f [BLOCK]          what follows is about this function, or this block of it
    -- call: @f, 3, f64(0.5)       run this call, and print its result, before and after the pass
    -- too slow to run             otherwise a case with @main_program is run before and after

A pattern is whole words of a line, with `*` for any text. What the case names keeps its name, and
what the pass makes has a number. Both runs must give the same output, messages and status.
"""

import re
from itertools import count
from pathlib import Path
from typing import NamedTuple

import pytest

from cards.decoding import decode
from cards.diagnostics import Diagnostics
from fortran_backend.ir.edges import remove_unreachable_blocks
from fortran_backend.ir.loops import Loops
from fortran_backend.ir.printer import module_lines, print_module
from fortran_backend.ir.program import ENTRY_NAME, Behaviour
from fortran_backend.ir.reader import read_module
from fortran_backend.ir.verifier import verify
from fortran_backend.mips.target import EMULATOR
from fortran_backend.opt.loop_shape import shaped_loops
from fortran_backend.opt.passes import PASSES
from fortran_backend.runtime.library import load_library
from tests import harness

FOLDER = Path(__file__).with_name("passes")
TOO_SLOW = "too slow to run"
WORDS_OF = {"f32": ["float_bits"], "f64": ["high_word", "low_word"]}


class Case(NamedTuple):
    pass_name: str
    kind: str
    title: str
    ir: str
    expectations: list[tuple[str, str]]
    calls: list[str]
    is_too_slow: bool


class Line(NamedTuple):
    text: str
    function: str | None
    block: str | None
    is_in_loop: bool


def cases_in(path):
    _, *parts = re.split(r"^== ", path.read_text(), flags=re.MULTILINE)
    for part in parts:
        heading, *lines = part.splitlines()
        kind, _, title = heading.partition(": ")
        assert kind in ("acts", "keeps") and title, f"{path.name}: == {heading}"
        ir = "".join(f"{line}\n" for line in lines if not line.startswith("-- "))
        directions = [line[3:].partition(": ")[::2] for line in lines if line.startswith("-- ")]
        calls = [text for word, text in directions if word == "call"]
        expectations = [(w, text) for w, text in directions if w not in ("call", TOO_SLOW)]
        yield Case(path.stem, kind, title, ir, expectations, calls, (TOO_SLOW, "") in directions)


CASES = [case for path in sorted(FOLDER.glob("*.test")) for case in cases_in(path)]


def with_declarations(ir):
    entries = load_library(EMULATOR).entries
    for name in dict.fromkeys(re.findall(r"@(__\w+)", ir)):
        if name in entries and f"declare @{name}(" not in ir:
            signature = entries[name].signature
            parameters, result = signature.removeprefix("(").split(") ")
            named = [f"%p{n} {type_}" for n, type_ in enumerate(re.findall(r"\w+", parameters))]
            ir += f"declare @{name}({', '.join(named)}) {result}\n"
    return ir


def read(ir):
    module = read_module(decode("case.ir", with_declarations(ir).encode()), Diagnostics())
    entries = load_library(EMULATOR).entries
    for name in module.functions.keys() & entries.keys():
        module.functions[name].behaviour = Behaviour(*entries[name].behaviour)
    return module


def written_names(ir, module):
    """What the case calls each block and instruction."""
    functions = module.defined_functions()
    blocks = [block for function in functions for block in function.blocks]
    names = dict(zip(blocks, re.findall(r"^ *(\w+):$", ir, re.MULTILINE), strict=True))
    results = [each for f in functions for each in f.instructions() if each.type.size]
    names.update(zip(results, re.findall(r"^ *(%\S+) \w+ = ", ir, re.MULTILINE), strict=True))
    return names


def lines_of(module, names):
    """The module's text, with the names that the case gave."""
    printed = [(text.strip(), each) for text, each in module_lines(module)]
    printed = [(text, each) for text, each in printed if not text.startswith("line ")]
    symbols = [text for text, _ in printed if text.startswith(("data ", "constant ", "declare "))]
    lines = [Line(text, None, None, False) for text in symbols]
    texts = {instruction: text for text, instruction in printed if instruction}
    for function in module.defined_functions():
        name, loops = f"@{function.name}", Loops(function)
        renamed = {f"b{n}": names.get(block, f"b{n}") for n, block in enumerate(function.blocks)}
        renamed |= {texts[i].split()[0]: names[i] for i in function.instructions() if i in names}
        renamed |= {f"%{p.name}.{n}": f"%{p.name}" for n, p in enumerate(function.parameters)}
        renamed |= {f"${slot.name}.{n}": f"${slot.name}" for n, slot in enumerate(function.slots)}
        heading = next(text for text, _ in printed if text.startswith(f"function {name}("))
        lines.append(Line(with_names(heading, renamed), name, None, False))
        for slot in function.slots:
            text = f"slot ${slot.name} size {slot.size} align {slot.alignment}"
            lines.append(Line(text, name, None, False))
        for number, block in enumerate(function.blocks):
            label = renamed[f"b{number}"]
            for instruction in block.phis + block.code:
                text = with_names(texts[instruction], renamed)
                lines.append(Line(text, name, label, block in loops.innermost))
    return lines


def with_names(text, renamed):
    return re.sub(r"[%$@]?[\w.]+", lambda word: renamed.get(word[0], word[0]), text)


def matching(pattern, lines):
    """The numbers of the lines that match."""
    words = ".*".join(map(re.escape, pattern.split("*")))
    expression = re.compile(rf"(?<![\w.%$@-]){words}(?![\w.+-])")
    return [number for number, line in enumerate(lines) if expression.search(line.text)]


def check_expectations(expectations, all_lines):
    shown = "\n".join(f"{line.block or '':>12}  {line.text}" for line in all_lines)
    lines, last = all_lines, -1
    for word, pattern in expectations:
        found = matching(pattern, lines)
        in_loops = [number for number in found if lines[number].is_in_loop]
        match word.split():
            case ["within"]:
                function, _, block = pattern.partition(" ")
                lines = [line for line in all_lines if line.function == function]
                lines = [line for line in lines if not block or line.block == block]
                holds, last = bool(lines), -1
            case ["has"]:
                later = [number for number in found if number > last]
                holds, last = bool(later), min(later, default=last)
            case ["no"]:
                holds = not found
            case [times, "times" | "time"]:
                holds = len(found) == int(times)
            case ["in", "a", "loop"]:
                holds = bool(in_loops)
            case ["in", "no", "loop"]:
                holds = not in_loops
            case ["outside", "loops"]:
                holds = bool(found) and not in_loops
            case _:
                pytest.fail(f"there is no expectation called {word!r}")
        if not holds:
            pytest.fail(f"not met: -- {word}: {pattern}\n{shown}", pytrace=False)


def in_standard_shape(module):
    """The text, without what a pass may do merely to look at the loops."""
    for function in module.defined_functions():
        remove_unreachable_blocks(function)
        shaped_loops(function, own_exits=True)
        remove_unreachable_blocks(function)
    return re.sub(r"^  line .*\n", "", print_module(module), flags=re.MULTILINE)


def main_program(module, calls):
    """Makes each call, and prints the bits of its result."""
    lines, numbers = [f"function @{ENTRY_NAME}() void", "start:"], count()
    for call in calls:
        type_ = module.functions[call.split(",")[0].removeprefix("@")].result.name
        result = f"%r{next(numbers)}"
        lines.append(f"call {call}" if type_ == "void" else f"{result} {type_} = call {call}")
        words = [result] if type_ == "i32" else []
        for op in WORDS_OF.get(type_, ()):
            words.append(f"%r{next(numbers)}")
            lines.append(f"{words[-1]} i32 = {op} {result}")
        for word in words:
            lines += [f"call @__show_integer, {word}", "call @__show_line_end"]
    return "\n".join([*lines, "return\n"])


def outcome(module, case):
    """What running the case gives; None if it is not to be run."""
    if case.is_too_slow or not (case.calls or ENTRY_NAME in module.functions):
        return None
    ir = print_module(module) + (main_program(module, case.calls) if case.calls else "")
    return harness.run(with_declarations(ir), name="case.ir")


@pytest.mark.parametrize(
    "case", CASES, ids=lambda case: f"{case.pass_name} {case.kind}: {case.title}"
)
def test_case(case):
    original, module = read(case.ir), read(case.ir)
    names = written_names(case.ir, module)
    PASSES[case.pass_name].run(module)
    verify(module)

    before = outcome(original, case)
    assert outcome(module, case) == before
    if before:
        assert before != (0, "", ""), "the run shows nothing"
        assert not before.stderr.startswith("case.ir: error"), "the case itself traps"

    check_expectations(case.expectations, lines_of(module, names))
    if case.kind == "acts":
        assert case.expectations, "say what the pass should do"
        assert in_standard_shape(module) != in_standard_shape(original)
    elif not case.expectations:
        assert in_standard_shape(module) == in_standard_shape(original)


@pytest.mark.parametrize("name", PASSES)
def test_a_pass_is_shown_to_hold_back_as_often_as_to_act(name):
    kinds = [case.kind for case in CASES if case.pass_name == name]
    assert 1 <= kinds.count("acts") <= kinds.count("keeps")
