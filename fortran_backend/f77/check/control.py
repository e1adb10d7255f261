"""The block structure of a unit, and the labels that its statements use."""

from __future__ import annotations

from cards.diagnostics import Diagnostics, Mistake
from cards.limits import MAX_NESTING, too_deep
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.expressions import Label, Variable
from fortran_backend.f77.symbols import Scope, Symbol


class _Block:
    """The range of a DO, or one arm of a block IF."""

    def __init__(self, opener: tree.Do | tree.BlockIf | tree.Else, parent: _Block | None) -> None:
        self.opener = opener
        self.parent = parent
        self.depth: int = parent.depth + 1 if parent else 1
        self.is_left = False
        """Whether a jump leaves it, so that a jump back in may end an extended range."""


def _around(block: _Block | None) -> list[_Block]:
    blocks = []
    while block:
        blocks.append(block)
        block = block.parent
    return blocks


class Control:
    def __init__(self, scope: Scope, diagnostics: Diagnostics) -> None:
        self._scope = scope
        self._diagnostics = diagnostics
        self._open: _Block | None = None
        self._blocks: dict[int, _Block | None] = {}
        self._jumps: list[tuple[Label, _Block | None]] = []
        self._formats: list[Label] = []
        self._input_formats: list[Label] = []
        self._assigned: list[Label] = []
        self._format_variables: list[Variable] = []
        self._label_variables: set[Symbol] = set()
        self._loop_variables: dict[Symbol, tree.Do] = {}

    def jump(self, *labels: Label) -> None:
        self._jumps += [(label, self._open) for label in labels]
        self._scope.jump_targets.update(label.number for label in labels)

    def use_format(self, label: Label, is_input: bool) -> None:
        self._formats.append(label)
        self._input_formats += [label] * is_input

    def use_assigned_format(self, variable: Variable) -> None:
        self._format_variables.append(variable)

    def change(self, variable: Variable) -> Variable:
        """Note that a statement gives this variable a value."""
        if loop := self._loop_variables.get(variable.symbol):
            text = f"{variable.symbol.name} cannot be changed inside the DO loop that it counts"
            raise variable.at.mistake(text, (loop.at.position, "the loop begins here"))
        return variable

    def assign(self, label: Label, variable: Variable) -> None:
        self._label_variables.add(variable.symbol)
        self._assigned.append(label)
        self._scope.assigned_labels[label.number] = None
        self._scope.jump_targets.add(label.number)

    def define_label(self, statement: tree.Statement) -> None:
        if not statement.label:
            return
        first = self._scope.labels.setdefault(statement.label, statement)
        if first is not statement:
            note = (first.at.statement.label_position, "first here")
            text = f"label {statement.label} is defined twice"
            raise Mistake(statement.at.statement.label_position, text, note)
        ends_block = isinstance(statement, tree.EndIf) and self._open
        self._blocks[statement.label] = (
            self._open.parent if self._open and ends_block else self._open
        )

    def follow(self, statement: tree.Statement) -> None:
        """Open and close the blocks that a checked statement does."""
        match statement:
            case tree.Do():
                self._open_loop(statement)
            case tree.BlockIf():
                self._open = _Block(statement, self._open)
            case tree.Else():
                self._open = _Block(statement, self._close_arm(statement))
            case tree.EndIf():
                self._open = self._close_arm(statement)
            case tree.EndDo():
                self._end_do(statement)
            case tree.Header() if self._open:
                raise statement.at.mistake("ENTRY cannot be inside a DO loop or a block IF")
        if self._open and self._open.depth > MAX_NESTING:
            self._diagnostics.stop(too_deep(statement.at.position))
        if statement.label:
            self._end_labelled_loops(statement)

    def require_loop(self, statement: tree.LoopJump) -> None:
        if not any(isinstance(block.opener, tree.Do) for block in _around(self._open)):
            raise statement.at.mistake(f"{statement.kind} is not inside a DO loop")

    def _open_loop(self, loop: tree.Do) -> None:
        self._open = _Block(loop, self._open)
        if loop.control and isinstance(loop.control.variable, Variable):
            self._loop_variables.setdefault(loop.control.variable.symbol, loop)

    def _close_loop(self, terminal: tree.Statement) -> None:
        assert self._open
        ended = self._open.opener
        self._loop_variables = {v: do for v, do in self._loop_variables.items() if do is not ended}
        self._open = self._open.parent
        terminal.ends_loops += 1

    def _close_arm(self, statement: tree.Else | tree.EndIf) -> _Block | None:
        word = "END IF" if isinstance(statement, tree.EndIf) else "ELSE"
        if self._open is None:
            raise statement.at.mistake(f"this {word} has no block IF")
        opener = self._open.opener
        if isinstance(opener, tree.Do):
            note = (opener.at.position, "the loop begins here")
            raise statement.at.mistake(f"this {word} is inside a DO loop that has not ended", note)
        if word == "ELSE" and isinstance(opener, tree.Else) and opener.condition is None:
            raise statement.at.mistake("nothing but END IF may follow an ELSE block")
        return self._open.parent

    def _end_do(self, statement: tree.EndDo) -> None:
        loop = self._open and self._open.opener
        if not isinstance(loop, tree.Do):
            raise statement.at.mistake("this END DO has no DO loop to end")
        if loop.terminal is None:
            self._close_loop(statement)
        elif loop.terminal.number != statement.label:
            raise statement.at.mistake(f"the open DO loop must end at label {loop.terminal.number}")

    def _end_labelled_loops(self, statement: tree.Statement) -> None:
        def ends(block: _Block) -> bool:
            terminal = block.opener.terminal if isinstance(block.opener, tree.Do) else None
            return terminal is not None and terminal.number == statement.label

        wrong = None
        for block in filter(ends, _around(self._open)):
            if block is not self._open and self._open:
                wrong, self._open = self._open.opener, block
            self._close_loop(statement)
        if wrong:
            note = (wrong.at.position, "this is still open")
            raise statement.at.mistake("a DO loop ends here, across another block", note)
        unfit = isinstance(statement, tree.Do | tree.BlockIf | tree.Else | tree.End)
        if statement.ends_loops and (unfit or not isinstance(statement, tree.Executable)):
            raise statement.at.mistake("a DO loop cannot end with this statement")

    def finish(self) -> None:
        for block in _around(self._open):
            text = "this block IF has no END IF"
            if isinstance(block.opener, tree.Do):
                terminal = block.opener.terminal
                end = f"label {terminal.number} after it" if terminal else "END DO"
                text = f"this DO loop has no {end}"
            self._diagnostics.error(block.opener.at.position, text)
        for label in self._input_formats + self._assigned:
            if isinstance(statement := self._scope.labels.get(label.number), tree.Format):
                statement.is_for_input = True
        for label in self._formats:
            self._require(label, (tree.Format,), "a FORMAT statement")
        for variable in self._format_variables:
            if variable.symbol not in self._label_variables:
                text = f"{variable.symbol.name} is not an array, and is never ASSIGNed a format"
                self._diagnostics.error(variable.at.position, text)
        for label in self._assigned:
            self._require(label, (tree.Format, tree.Executable), "executable or a FORMAT")
        entries = []
        for label, source in self._jumps:
            self._require(label, (tree.Executable,), "a statement that can be jumped to")
            target = self._blocks.get(label.number, source)
            if target is not source:
                here, there = _around(source), _around(target)
                for block in set(here) - set(there):
                    block.is_left = True
                entries += [(label, block) for block in there if block not in here]
        for label, block in entries:
            self._enter(label, block)

    def _require(self, label: Label, kinds: tuple[type, ...], what: str) -> None:
        statement = self._scope.labels.get(label.number)
        if statement is None:
            self._diagnostics.error(label.at.position, f"label {label.number} is not defined")
        elif not isinstance(statement, kinds) or isinstance(statement, tree.Else):
            note = (statement.at.position, "this is its statement")
            self._diagnostics.error(label.at.position, f"label {label.number} is not {what}", note)

    def _enter(self, label: Label, block: _Block) -> None:
        opener = block.opener
        what = "a block IF"
        if isinstance(opener, tree.Do):
            opener.is_entered = True
            is_terminal = opener.terminal is not None and opener.terminal.number == label.number
            if block.is_left and not is_terminal:
                return
            what = "the end of a DO loop" if is_terminal else "a DO loop"
        self._diagnostics.warning(label.at.position, f"this jumps into {what} from outside")
