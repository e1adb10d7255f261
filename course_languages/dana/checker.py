"""Checking a program: its declarations in order, and each body in the scope that they make."""

from cards.diagnostics import Diagnostics
from cards.limits import MAX_STATIC_BYTES, too_large
from course_languages.dana import tree
from course_languages.dana.check_statements import BodyChecker
from course_languages.dana.symbols import LIBRARY, Unit, Variable
from course_languages.layout import Damage


def check_program(main: tree.Definition, diagnostics: Diagnostics, damage: Damage) -> list[Unit]:
    """Every unit, in the order of their definitions; the main one is first."""
    if main.header.parameters or main.header.result:
        diagnostics.error(main.header.at.position, "the main unit has no parameters and no result")
    checker = _Checker(diagnostics, damage)
    checker.define(Unit(main.header, None), main)
    diagnostics.stop_if_errors()
    return checker.units


class _Checker:
    def __init__(self, diagnostics: Diagnostics, damage: Damage) -> None:
        self.units: list[Unit] = []
        self._diagnostics = diagnostics
        self._damage = damage
        self._undeclared: set[str] = set()
        self._variable_bytes = 0

    def define(self, unit: Unit, definition: tree.Definition) -> None:
        self.units.append(unit)
        unit.at, unit.body = definition.header.at, definition.body
        unit.is_defined = True
        defined = {
            each.header.name for each in definition.locals if isinstance(each, tree.Definition)
        }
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
                    self._declaration(unit, local, has_definition=local.name in defined)
                case tree.Definition():
                    self.define(self._unit_to_define(unit, local.header), local)
        BodyChecker(unit, self._diagnostics, self._damage, self._undeclared).check()

    def _declare(self, unit: Unit, symbol: Variable | Unit) -> None:
        if (first := unit.symbols.setdefault(symbol.name, symbol)) is not symbol:
            if symbol.name in self._damage.doubtful_names:
                return
            self._damage.doubtful_names.add(symbol.name)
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

    def _declaration(self, parent: Unit, header: tree.Header, has_definition: bool) -> None:
        unit = Unit(header, parent)
        self._declare(parent, unit)
        if not has_definition:
            self._without_definition(parent, unit)
        names_only = Unit(header, parent)
        for parameter in header.parameters:
            self._variable(names_only, parameter, is_parameter=True)

    def _without_definition(self, parent: Unit, unit: Unit) -> None:
        routine = LIBRARY.get(unit.name)
        unit.means_library = routine is not None and routine.signature == unit.signature
        damage = self._damage
        if (
            unit.means_library
            or damage.may_hide_name(unit.name)
            or unit.name in damage.doubtful_names
        ):
            return
        text = f"{unit.name} is declared, but {parent.name} has no 'def' for it"
        if routine:
            text += f"; the library's is {routine.signature}, not {unit.signature}"
            damage.doubtful_names.add(unit.name)
        self._diagnostics.error(unit.at.position, text)

    def _unit_to_define(self, parent: Unit, header: tree.Header) -> Unit:
        unit, declared = Unit(header, parent), parent.symbols.get(header.name)
        if header.is_unread:
            parent.symbols.setdefault(unit.name, unit)
        elif not isinstance(declared, Unit) or declared.is_defined:
            self._declare(parent, unit)
        elif declared.signature == unit.signature:
            return declared
        else:
            note = (declared.at.position, f"it is declared here as {declared.signature}")
            text = f"{unit.name} is defined as {unit.signature}, which differs from its 'decl'"
            self._diagnostics.error(header.at.position, text, note)
            parent.symbols[unit.name] = unit
            self._damage.doubtful_names.add(unit.name)
        return unit
