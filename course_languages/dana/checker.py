"""Checking a program: its declarations in order, and each body in the scope that they make."""

from cards.diagnostics import Diagnostics
from cards.limits import MAX_STATIC_BYTES, too_large
from course_languages.dana import tree
from course_languages.dana.check_statements import BodyChecker
from course_languages.dana.symbols import Unit, Variable


def check_program(main: tree.Definition, diagnostics: Diagnostics) -> list[Unit]:
    """Every unit, in the order of their definitions; the main one is first."""
    if main.header.parameters or main.header.result:
        diagnostics.error(main.header.at.position, "the main unit has no parameters and no result")
    checker = _Checker(diagnostics)
    checker.define(Unit(main.header, None), main)
    diagnostics.stop_if_errors()
    return checker.units


class _Checker:
    def __init__(self, diagnostics: Diagnostics) -> None:
        self.units: list[Unit] = []
        self._diagnostics = diagnostics
        self._variable_bytes = 0

    def define(self, unit: Unit, definition: tree.Definition) -> None:
        self.units.append(unit)
        unit.at, unit.body = definition.header.at, definition.body
        for local in reversed(definition.locals):
            named = local.header if isinstance(local, tree.Definition) else local
            unit.declared_later[named.name] = named.at
        for parameter in definition.header.parameters:
            self._variable(unit, parameter, is_parameter=True)
        for local in definition.locals:
            match local:
                case tree.Declarator():
                    self._variable(unit, local, is_parameter=False)
                case tree.Header():
                    self._declaration(unit, local)
                case tree.Definition():
                    self.define(self._unit_to_define(unit, local.header), local)
        for symbol in unit.symbols.values():
            if isinstance(symbol, Unit) and not symbol.body:
                text = f"{symbol.name} is declared, but {unit.name} has no 'def' for it"
                self._diagnostics.error(symbol.at.position, text)
        BodyChecker(unit, self._diagnostics).check()

    def _declare(self, unit: Unit, symbol: Variable | Unit) -> None:
        if (first := unit.symbols.setdefault(symbol.name, symbol)) is not symbol:
            note = (first.at.position, "the first is here")
            text = f"{symbol.name} is declared twice in {unit.name}"
            self._diagnostics.error(symbol.at.position, text, note)

    def _variable(self, unit: Unit, declarator: tree.Declarator, is_parameter: bool) -> None:
        self._declare(unit, Variable(declarator, is_parameter, unit.frame))
        size = declarator.type.size
        if size + (0 if is_parameter else self._variable_bytes) > MAX_STATIC_BYTES:
            self._diagnostics.add(too_large(declarator.at.position).diagnostic)
        elif not is_parameter:
            self._variable_bytes += size

    def _declaration(self, parent: Unit, header: tree.Header) -> None:
        self._declare(parent, Unit(header, parent))
        names_only = Unit(header, parent)
        for parameter in header.parameters:
            self._variable(names_only, parameter, is_parameter=True)

    def _unit_to_define(self, parent: Unit, header: tree.Header) -> Unit:
        unit, declared = Unit(header, parent), parent.symbols.get(header.name)
        if not isinstance(declared, Unit) or declared.body:
            self._declare(parent, unit)
        elif declared.signature == unit.signature:
            return declared
        else:
            note = (declared.at.position, f"it is declared here as {declared.signature}")
            text = f"{unit.name} is defined as {unit.signature}, which differs from its 'decl'"
            self._diagnostics.error(header.at.position, text, note)
            parent.symbols[unit.name] = unit
        return unit
