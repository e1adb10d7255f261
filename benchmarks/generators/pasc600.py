"""Small PASC600 programs, which may end by failing one of the language's checks."""

from benchmarks.generators.sample import SIZE, Sample
from benchmarks.generators.structured import Fact, Generator, Unit, indented

_TYPE_DEFINITIONS = f"""type row = array[1..{SIZE}] of integer;
     small = 0..40;
     bag = set of small;
     chain = list of integer;
     pair = record key: integer; items: row end;"""
_TYPES = {
    "value": "integer",
    "integer": "integer",
    "array": "row",
    "record": "pair",
    "set": "bag",
    "list": "chain",
    "string": "string",
    "subrange": "small",
    "real": "real",
}


def generate(seed: int, statements: int = 2) -> Sample:
    return Sample(_Pascal(seed, statements, is_checked=True).program() + "\n")


def _compound(statements: list[str]) -> str:
    return "begin\n" + indented(";\n".join(statements)) + "\nend"


class _Pascal(Generator):
    FIRST = 1
    DIVISIONS = ("div", "mod")
    KINDS = ("record", "set", "set", "list", "list", "string", "subrange", "real")

    def write_unit(self, unit: Unit, inner: list[str], body: list[str]) -> str:
        parameters = "; ".join(
            f"{'' if kind == 'value' else 'var '}{name}: {_TYPES[kind]}"
            for name, kind in unit.parameters
        )
        header = f"procedure {unit.name}({parameters});"
        if unit.is_function:
            header = f"function {unit.name}({parameters}): integer;"
            body.append(f"{unit.name} := {self.integer(1)}")
        parts = [header, f"var {self._declarations(unit)}", *map(indented, inner), _compound(body)]
        return "\n".join(parts) + ";"

    def write_main(self, unit: Unit, inner: list[str], body: list[str]) -> str:
        places = self.scope.places
        whole = [
            name for kind in places if kind not in ("array", "record") for name in places[kind]
        ]
        elements = [f"{name}[j]" for name in places["array"]]
        shown = [self._write(whole), f"for j := 1 to {SIZE} do {self._write(elements)}"]
        variables = f"var zero, hazard, j: integer; {self._declarations(unit)}"
        statements = _compound(["read(zero)", *body, *shown])
        return "\n".join(["program p;", _TYPE_DEFINITIONS, variables, *inner, statements]) + "."

    def _declarations(self, unit: Unit) -> str:
        return " ".join(f"{name}: {_TYPES[kind]};" for name, kind in unit.variables)

    def _write(self, values: list[str]) -> str:
        return self.write_print(", ' ', ".join(values))

    def write_if(self, condition: str, then: list[str], otherwise: list[str]) -> str:
        text = f"if {condition} then {_compound(then)}"
        return f"{text} else {_compound(otherwise)}" if otherwise else text

    def write_call(self, name: str, arguments: str) -> str:
        return f"{name}({arguments})"

    def write_print(self, value: str) -> str:
        return f"write({value})"

    def parts(self, name: str, kind: str) -> list[tuple[str, str]]:
        return [(f"{name}.key", "integer"), (f"{name}.items", "array")] if kind == "record" else []

    def fill(self, array: str) -> str:
        return f"{array} := {self.place('array')}"

    def loop(self) -> str:
        counter = self.declare("integer", "j")
        first, last = self.bounds()
        self.counters.append(counter)
        body = self.block()
        self.counters.pop()
        match self.dice.pick("to", "to", "to", "downto", "while"):
            case "to":
                text = f"for {counter} := {first} to {last} do {_compound(body)}"
            case "downto":
                text = f"for {counter} := {last} downto {first} do {_compound(body)}"
            case _:
                test = f"({counter} <= {last}) and ({self.condition()})"
                turn = _compound([*body, f"{counter} := {counter} + 1"])
                text = f"{counter} := {first};\nwhile {test} do {turn}"
        return f"{text};\n{self.variable()} := {counter}" if self.dice.chance(0.15) else text

    def guarded(self, fact: Fact) -> str:
        if self.dice.chance(0.6):
            return self.write_if(fact.holds, [fact.use, *self.block(0, 1)], [])
        counter = self.declare("integer", "j")
        turn = _compound([fact.use, f"{counter} := {counter} + 1"])
        return f"{counter} := 0;\nwhile ({counter} < 3) and ({fact.holds}) do {turn}"

    def own_statement(self, kind: str) -> str:
        dice, name, other = self.dice, self.place(kind), self.place(kind)
        match kind:
            case "record":
                element = f"items[{self.subscript()}]"
                return dice.pick(
                    f"{name} := {other}",
                    f"{name}.items := {self.place('array')}",
                    f"{self.place('array')} := {name}.items",
                    f"with {name} do {element} := key + {self.leaf()}",
                )
            case "set":
                members = f"[{self._small()}, {self._small()}]"
                return f"{name} := {other} {dice.pick('+', '+', '+', '-', '*')} {members}"
            case "list":
                return self._list_statement(name, other)
            case "string":
                return self._string_statement(name, other)
            case "subrange":
                return dice.pick(f"{name} := {self._small()}", f"{self.variable()} := {name} div 4")
        return dice.pick(
            f"{name} := {other} / 4.0 + {self._small()}", f"{self.variable()} := {name} * 1.5"
        )

    def _small(self) -> str:
        """A value of the type `small`, unless the program is reckless."""
        if self.is_reckless and self.dice.chance(0.3):
            return self.leaf()
        return self.dice.pick(f"{self.leaf()} mod 20 + 20", self.subscript())

    def _unless_reckless(self, holds: str, use: str) -> str:
        if self.is_reckless and self.dice.chance(0.3):
            return use
        return self.write_if(holds, [use], [])

    def _list_statement(self, name: str, other: str) -> str:
        """Each link made is to a new cell or from one, so no list runs in a circle."""
        dice = self.dice
        grow = dice.pick(f"{name} := new({self.leaf()}) + {other}", f"{name} := [{self.leaf()}, 5]")
        use = dice.pick(
            f"{name} := cdr({other})",
            f"car({other}) := car({other}) + {self.leaf()}",
            f"{self.variable()} := car({other}) + length({name})",
            f"cdr({other}) := new({self.leaf()})",
        )
        guarded = self._unless_reckless(f"length({other}) > 0", use)
        return dice.pick(grow, guarded, f"{grow};\n{guarded}")

    def _string_statement(self, name: str, other: str) -> str:
        dice, at = self.dice, self.subscript()
        grow = self._unless_reckless(f"length({other}) < 20", f'{name} := {other} + "abc"')
        use = dice.pick(f"{name}[{at}] := 'z'", f"{name}[1] := {name}[{at}]")
        guarded = self._unless_reckless(f"length({name}) >= {at}", use)
        return dice.pick(grow, f"{grow};\n{guarded}", f"{self.variable()} := length({name})")

    def own_condition(self, kind: str) -> str:
        name, relation = self.place(kind), self.relation()
        match kind:
            case "record":
                return f"{name}.key {relation} {self.leaf()}"
            case "set":
                members = f"[{self._small()}, 3]"
                return self.dice.pick(f"{self.leaf()} in {name}", f"{name} {relation} {members}")
            case "list":
                return f"length({name}) {relation} {self.dice.randint(0, 2)}"
            case "string":
                return f'{name} {relation} "abc"'
        return f"{name} {relation} {self.leaf()}"
