"""Small Dana programs that are defined, up to any run-time error that ends them."""

from benchmarks.generators.sample import SIZE, Sample
from benchmarks.generators.structured import Fact, Generator, Unit, indented

_ROWS = 2
_TYPES = {
    "integer": "int",
    "array": f"int [{SIZE}]",
    "byte": "byte",
    # The last byte is never changed, so the text always ends.
    "text": f"byte [{SIZE + 1}]",
    "matrix": f"int [{_ROWS}][{SIZE}]",
}
_PARAMETER_TYPES = {
    "value": "int",
    "integer": "ref int",
    "array": "int []",
    "byte": "ref byte",
    "text": "byte []",
    "matrix": f"int [][{SIZE}]",
}


def generate(seed: int, statements: int = 2) -> Sample:
    check = seed % 2 == 1
    return Sample(_Dana(seed, statements, check).program() + "\n", check)


def _suite(header: str, statements: list[str]) -> str:
    return "\n".join([header, *map(indented, statements)])


class _Dana(Generator):
    FIRST = 0
    DIVISIONS = ("/", "%")
    KINDS = ("byte", "text", "matrix")

    def __init__(self, seed: int, statements: int, is_checked: bool) -> None:
        super().__init__(seed, statements, is_checked)
        self._loops: list[str] = []

    def write_unit(self, unit: Unit, inner: list[str], body: list[str]) -> str:
        parameters = [f"{name} as {_PARAMETER_TYPES[kind]}" for name, kind in unit.parameters]
        header = f"def {unit.name}{' is int' if unit.is_function else ''}: {', '.join(parameters)}"
        if unit.is_function:
            result = f"return: {self.integer(1)}"
            may_reach_end = self.is_reckless and self.dice.chance(0.2)
            body.append(self.write_if(self.condition(), [result], []) if may_reach_end else result)
        return _suite(header, [*self._declarations(unit), *inner, *body])

    def write_main(self, unit: Unit, inner: list[str], body: list[str]) -> str:
        places = self.scope.places
        shown = [self.write_print(name) for name in places["integer"]]
        shown += [f"writeByte: {name}" for name in places.get("byte", [])]
        shown += [f"writeString: {name}" for name in places.get("text", [])]
        counter = self.declare("integer", "j")
        elements = [self.write_print(f"{name}[{counter}]") for name in places["array"]]
        shown.append(self._each_element(counter, elements))
        declarations = ["var zero hazard is int", *self._declarations(unit), *inner]
        return _suite("def main", [*declarations, "zero := readInteger()", *body, *shown])

    def _declarations(self, unit: Unit) -> list[str]:
        return [f"var {name} is {_TYPES[kind]}" for name, kind in unit.variables]

    def write_if(self, condition: str, then: list[str], otherwise: list[str]) -> str:
        text = _suite(f"if {condition}:", then)
        return f"{text}\n{_suite('else:', otherwise)}" if otherwise else text

    def write_call(self, name: str, arguments: str) -> str:
        return f"{name}: {arguments}"

    def write_print(self, value: str) -> str:
        return f"writeInteger: {value}\nwriteChar: '\\n'"

    def parts(self, name: str, kind: str) -> list[tuple[str, str]]:
        return [(f"{name}[{row}]", "array") for row in range(_ROWS) if kind == "matrix"]

    def fill(self, array: str) -> str:
        counter = self.declare("integer", "j")
        return self._each_element(counter, [f"{array}[{counter}] := {counter} + {self.leaf()}"])

    def _each_element(self, counter: str, body: list[str]) -> str:
        step = [f"{counter} := {counter} + 1", f"if {counter} = {SIZE}: break"]
        return f"{counter} := 0\n{_suite('loop:', body + step)}"

    def loop(self) -> str:
        dice = self.dice
        counter, name = self.declare("integer", "j"), self.new_name("turns")
        first, last = self.bounds()
        # The step comes first, so that `continue` takes it too.
        if dice.chance(0.75):
            start = f"{counter} := {first} - 1"
            body = [f"{counter} := {counter} + 1", f"if {counter} > {last}: break"]
        else:
            start = f"{counter} := {last} + 1"
            body = [f"{counter} := {counter} - 1", f"if {counter} < {first}: break"]
        self.counters.append(counter)
        self._loops.append(name)
        actions = self.block()
        if dice.chance(0.4):
            leave = self.write_if(self.condition(), [self._leave()], [])
            actions.insert(dice.randint(0, len(actions)), leave)
        del self.counters[-1], self._loops[-1]
        return f"{start}\n{_suite(f'loop {name}:', body + actions)}"

    def _leave(self) -> str:
        ways = [f"{word}: {name}" for name in self._loops for word in ("break", "continue")]
        return self.dice.pick(
            f"return: {self.leaf()}" if self.scope.unit.is_function else "exit", *ways
        )

    def guarded(self, fact: Fact) -> str:
        match self.dice.pick("if", "jump", "search", "search"):
            case "if":
                return self.write_if(fact.holds, [fact.use, *self.block(0, 1)], [])
            case "jump":
                return f"if not ({fact.holds}): {self._leave()}\n{fact.use}"
        counter = self.declare("integer", "j")
        self.counters.append(counter)
        found = f"if ({self.condition()}) and {fact.holds}: break"
        self.counters.pop()
        turn = [found, f"{counter} := {counter} + 1", f"if {counter} = {SIZE}: {self._leave()}"]
        return f"{counter} := 0\n{_suite('loop:', turn)}\n{fact.use}"

    def own_statement(self, kind: str) -> str:
        dice, name = self.dice, self.place(kind)
        if kind == "matrix":
            element = f"{name}[({self.subscript()}) % {_ROWS}][{self.subscript()}]"
            return f"{element} := {element} + {self.leaf()}"
        if kind == "byte":
            operator = dice.pick("+", "-", "*", "&", "|")
            return dice.pick(
                f"{name} := {dice.pick('', '', '!')}{name} {operator} shrink({self.leaf()})",
                f"{name} := shrink({self.leaf()}) {dice.choice(self.DIVISIONS)} '\\x07'",
                f"{self.variable()} := extend({name} {operator} '\\xc8')",
            )
        return dice.pick(
            f"{name}[{self.subscript()}] := shrink({self.leaf()} % 13) + 'm'",
            f'strcpy: {name}, "{dice.pick("", "abc", "fedcba")}"',
            f'strcpy: {name}, "ab"\nstrcat: {name}, "cd"',
            f"{self.variable()} := strlen({name}) + extend({name}[{self.subscript()}])",
        )

    def own_condition(self, kind: str) -> str:
        name = self.place(kind)
        if kind == "matrix":
            return f"{name}[1][{self.subscript()}] {self.relation()} {self.leaf()}"
        if kind == "byte":
            return self.dice.pick(name, f"{name} {self.relation()} shrink({self.leaf()})")
        return f'strcmp({name}, "abc") {self.relation()} 0'
