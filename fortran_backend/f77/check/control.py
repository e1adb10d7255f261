"""The block structure of a unit, and the labels that its statements use."""

from __future__ import annotations

from cards.diagnostics import Diagnostics, Mistake
from cards.limits import MAX_NESTING, too_deep
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.expressions import Label, Variable
from fortran_backend.f77.symbols import Scope, Symbol
from fortran_backend.f77.tokens import Token

_WORDS: dict[type, str] = {
    tree.Do: "DO loop",
    tree.BlockIf: "block IF",
    tree.Else: "ELSE",
    tree.EndIf: "END IF",
    tree.Select: "SELECT CASE",
    tree.Case: "CASE",
    tree.EndSelect: "END SELECT",
    tree.Block: "BLOCK",
    tree.EndBlock: "END BLOCK",
}
_END_OF: dict[type, type] = {
    tree.BlockIf: tree.EndIf,
    tree.Select: tree.EndSelect,
    tree.Block: tree.EndBlock,
}
_OPENER_OF = {end: opener for opener, end in _END_OF.items()}
_OPENER_OF |= {tree.Else: tree.BlockIf, tree.Case: tree.Select}
_NOT_TERMINAL = (tree.Do, *_END_OF, tree.Else, tree.Case, tree.End)


class _Block:
    """The range of a DO, a BLOCK, or one arm of a block IF or a SELECT CASE."""

    def __init__(
        self, opener: tree.Executable, parent: _Block | None, start: tree.Executable
    ) -> None:
        self.opener = opener
        """The first statement of the whole construct."""
        self.start = start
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
        self._construct_names: dict[str, Token] = {}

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
            what = loop.at.sdf_operator or "DO loop"
            text = f"{variable.symbol.name} cannot be changed inside the {what} that it counts"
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
        ends_block = isinstance(statement, tree.EndConstruct) and self._open
        self._blocks[statement.label] = (
            self._open.parent if self._open and ends_block else self._open
        )

    def follow(self, statement: tree.Statement) -> None:
        """Open and close the blocks that a checked statement does."""
        if self._open and isinstance(self._open.start, tree.Select):
            self._expect_case(statement, self._open)
        match statement:
            case tree.Do():
                self._open_loop(statement)
            case tree.BlockIf() | tree.Select() | tree.Block():
                self._begin(statement)
            case tree.Else() | tree.Case():
                self._next_arm(statement)
            case tree.EndConstruct():
                self._end_construct(statement)
            case tree.EndDo():
                self._end_do(statement)
            case tree.Header() if self._open:
                raise statement.at.mistake("ENTRY cannot be inside a DO loop or a block IF")
        if self._open and self._open.depth > MAX_NESTING:
            self._diagnostics.stop(too_deep(statement.at.position))
        if statement.label:
            self._end_labelled_loops(statement)

    @property
    def selection(self) -> tree.Select | None:
        """The innermost construct, if it is a SELECT CASE."""
        opener = self._open and self._open.opener
        return opener if isinstance(opener, tree.Select) else None

    def find_construct(self, jump: tree.LoopJump) -> tree.Executable:
        """The first statement of the construct that an EXIT or a CYCLE belongs to."""
        name = jump.construct
        for block in _around(self._open):
            opener = block.opener
            is_loop = isinstance(opener, tree.Do)
            if name is None and is_loop:
                return opener
            if name and opener.construct and opener.construct.text == name.text:
                if jump.kind == "CYCLE" and not is_loop:
                    raise name.mistake(f"CYCLE needs a DO loop, and {name} is not one")
                return opener
        if name:
            raise name.mistake(f"{jump.kind} is not inside a construct named {name}")
        raise jump.at.mistake(f"{jump.kind} is not inside a DO loop")

    def _begin(self, opener: tree.Executable) -> None:
        self._open = _Block(opener, self._open, opener)
        if name := opener.construct:
            first = self._construct_names.setdefault(name.text, name)
            if first is not name:
                text = f"there are two constructs named {name}"
                self._diagnostics.error(name.position, text, (first.position, "first here"))

    def _expect_case(self, statement: tree.Statement, block: _Block) -> None:
        is_expected = isinstance(statement, tree.Case | tree.EndSelect | tree.End)
        if isinstance(statement, tree.Executable) and not is_expected:
            block.start = statement
            self._diagnostics.error(statement.at.position, "expected a CASE after SELECT CASE")

    def _open_loop(self, loop: tree.Do) -> None:
        self._begin(loop)
        if loop.control and isinstance(loop.control.variable, Variable):
            self._loop_variables.setdefault(loop.control.variable.symbol, loop)

    def _close_loop(self, terminal: tree.Statement) -> None:
        assert self._open
        ended = self._open.opener
        self._loop_variables = {v: do for v, do in self._loop_variables.items() if do is not ended}
        self._open = self._open.parent
        terminal.ends_loops += 1

    def _next_arm(self, statement: tree.Else | tree.Case) -> None:
        ended = self._open_arm(statement)
        if isinstance(ended.start, tree.Else) and ended.start.condition is None:
            raise statement.at.mistake("nothing but END IF may follow an ELSE block")
        self._open = _Block(ended.opener, ended.parent, statement)
        if statement.construct:
            _match_names(statement, ended.opener)

    def _end_construct(self, statement: tree.EndConstruct) -> None:
        ended = self._open_arm(statement)
        self._open = ended.parent
        _match_names(statement, ended.opener)

    def _open_arm(self, statement: tree.Executable) -> _Block:
        """The block that this statement ends, which must be of its own kind of construct."""
        word, kind = _WORDS[type(statement)], _OPENER_OF[type(statement)]
        if self._open and isinstance(self._open.opener, kind):
            return self._open
        if self._open is None:
            raise statement.at.mistake(f"this {word} has no {_WORDS[kind]}")
        opener = self._open.opener
        note = (opener.at.position, "it begins here")
        text = f"this {word} is inside a {_WORDS[type(opener)]} that has not ended"
        raise statement.at.mistake(text, note)

    def _end_do(self, statement: tree.EndDo) -> None:
        loop = self._open and self._open.opener
        if not isinstance(loop, tree.Do):
            raise statement.at.mistake("this END DO has no DO loop to end")
        if loop.terminal is None:
            self._close_loop(statement)
        elif loop.terminal.number != statement.label:
            raise statement.at.mistake(f"the open DO loop must end at label {loop.terminal.number}")
        with self._diagnostics.recovering:
            _match_names(statement, loop)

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
            what = "a *LOOP" if statement.at.sdf_operator else "a DO loop"
            raise statement.at.mistake(f"{what} ends here, across another block", note)
        unfit = isinstance(statement, _NOT_TERMINAL)
        if statement.ends_loops and (unfit or not isinstance(statement, tree.Executable)):
            raise statement.at.mistake("a DO loop cannot end with this statement")

    def finish(self) -> None:
        for block in _around(self._open):
            kind = type(block.opener)
            if isinstance(block.opener, tree.Do):
                terminal = block.opener.terminal
                end = f"label {terminal.number} after it" if terminal else "END DO"
            else:
                end = _WORDS[_END_OF[kind]]
            self._diagnostics.error(block.opener.at.position, f"this {_WORDS[kind]} has no {end}")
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
        elif not isinstance(statement, kinds) or isinstance(statement, tree.Else | tree.Case):
            note = (statement.at.position, "this is its statement")
            self._diagnostics.error(label.at.position, f"label {label.number} is not {what}", note)

    def _enter(self, label: Label, block: _Block) -> None:
        opener = block.opener
        what = f"a {_WORDS[type(opener)]}"
        if isinstance(opener, tree.Do):
            opener.is_entered = True
            is_terminal = opener.terminal is not None and opener.terminal.number == label.number
            if block.is_left and not is_terminal:
                return
            what = "the end of a DO loop" if is_terminal else "a DO loop"
        skips_arm = label.at.sdf_operator and label.at.statement.text.startswith("IF(.NOT.")
        if skips_arm and isinstance(block.start, tree.Else):
            word = "ELSE" if block.start.condition is None else "ELSEIF"
            text = (
                f"this {word} is directly inside an *IF, but belongs to the IF of line"
                f" {opener.at.position.line}; for the *IF, write *{word}"
            )
            self._diagnostics.warning(block.start.at.position, text)
        else:
            self._diagnostics.warning(label.at.position, f"this jumps into {what} from outside")


def _match_names(statement: tree.Executable, opener: tree.Executable) -> None:
    given, name = statement.construct, opener.construct
    if (given and given.text) == (name and name.text):
        return
    word = _WORDS[type(opener)]
    text = f"expected {name}, the name of this {word}" if name else f"this {word} has no name"
    raise (given or statement.at).mistake(text, (opener.at.position, "it begins here"))
