"""Internal procedures, and what they take from their host.

An internal procedure shares its host's symbols. A static variable needs no more than that. What
belongs to one call of the host (a dummy, the result, an automatic variable) is *captured*: each
call of the internal procedure passes it as a hidden argument.
"""

from collections.abc import Iterator

from cards.diagnostics import Diagnostics
from fortran_backend.f77 import statements as tree
from fortran_backend.f77.check.bindings import Binding, with_receivers
from fortran_backend.f77.expressions import Expression, ImpliedDo, Reference, references_in
from fortran_backend.f77.symbols import Program, Role, Scope, Symbol

_SELF_CONTAINED = (Role.VARIABLE, Role.CONSTANT, Role.EXTERNAL, Role.INTRINSIC, Role.UNDECIDED)
"""Any other name, such as a statement function's, may stand for several variables."""


def inner_scope(unit: tree.Unit, host: Scope) -> Scope:
    scope = Scope(unit)
    scope.host = host
    header = unit.header
    result = (header.result_name or header.name) if header.kind == "FUNCTION" else None
    scope.own_names = {name.text for name in (*header.dummies, result) if name}
    scope.own_names.update(name for statement in unit.body for name in _declared_by(statement))
    scope.own_names.update(_statement_functions(unit, host))
    return scope


def _statement_functions(unit: tree.Unit, host: Scope) -> Iterator[str]:
    """Before the first action, `F(X) = ...` defines F, unless F is an array of the host."""
    for statement in unit.body:
        match statement:
            case tree.Assignment(target=Reference(name=name, arguments=list(), substring=None)):
                outer = host.symbols.get(name)
                if outer and outer.dimensions:
                    return
                yield name
            case tree.Executable():
                return


def _declared_by(statement: tree.Statement) -> Iterator[str]:
    match statement:
        case tree.Declaration():
            yield from (declarator.name for declarator in statement.declarators)
        case tree.Common():
            yield from (member.name for group in statement.groups for member in group.members)
        case tree.Namelist():
            yield from (group.at.text for group in statement.groups)
        case tree.Attribute() if statement.kind != "VOLATILE":  # That may qualify a host's name.
            yield from (name.text for name in statement.names)
        case tree.Parameter():
            yield from (definition.at.text for definition in statement.definitions)
        case tree.Equivalence():
            yield from (item.at.text for group in statement.groups for item in group)
        case tree.Interface():
            yield from (body.header.name.text for body in statement.bodies if body.header.name)
        case tree.Data():
            pending: list[Expression] = [item for each in statement.sets for item in each.targets]
            while pending:
                item = pending.pop()
                if isinstance(item, ImpliedDo):
                    pending += item.items
                else:
                    yield item.at.text


def name_internals(host: Scope, diagnostics: Diagnostics) -> None:
    """Give each internal procedure a scope, and a symbol in the host's."""
    prefix = "MAIN.PROGRAM" if host.kind == "PROGRAM" else host.procedures[0].name
    taken = {each.name: each.header.at for each in host.procedures}
    taken |= {symbol.name: symbol.at for symbol in host.symbols.values()}
    for unit in host.unit.internals:
        name = unit.header.name
        if name is None:
            continue
        if (first := taken.setdefault(name.text, name)) is not name:
            text = f"{name} already has a meaning in the unit that contains this procedure"
            diagnostics.error(name.position, text, (first.position, f"{name} first appears here"))
        symbol = host.symbols[name.text] = Symbol(name)
        symbol.role, symbol.is_subroutine = Role.EXTERNAL, unit.header.kind == "SUBROUTINE"
        scope = inner_scope(unit, host)
        scope.implicit = dict(host.implicit)
        symbol.link_name = scope.link_name = f"{prefix}.{name}"
        host.internals.append(scope)
    _name_undeclared_variables(host)


def _name_undeclared_variables(host: Scope) -> None:
    """Internal functions are declared before the host's body, where a name may first appear."""
    wanted: set[str] = set()
    for function in (scope for scope in host.internals if scope.kind == "FUNCTION"):
        unit = function.unit
        specifications = [each for each in unit.body if isinstance(each, tree.Specification)]
        names = {each.name for each in references_in([unit.header, *specifications])}
        for statement in specifications:
            if isinstance(statement, tree.Namelist):
                names.update(name.text for group in statement.groups for name in group.members)
        wanted |= names - function.own_names
    for reference in references_in(host.unit.body):
        if reference.name in wanted and reference.arguments is None:
            host.symbol(reference.at)


def tell_host_the_type(function: Scope) -> None:
    procedure = function.procedures[0]
    if function.host and (result := procedure.result):
        function.host.symbols[procedure.name].take_type_of(result, function)


def find_captures(host: Scope, diagnostics: Diagnostics) -> None:
    """For when the host and its internal procedures have been checked and laid out."""
    per_call = [symbol for symbol in host.symbols.values() if _belongs_to_a_call(symbol, host)]
    for symbol in host.symbols.values():
        if symbol.area and symbol not in per_call:
            symbol.area.is_saved = True  # It stays static when a RECURSIVE procedure names it.
    by_name = {scope.link_name: scope for scope in host.internals}
    needs: dict[Scope, set[Symbol]] = {}
    users: dict[Scope, list[Scope]] = {scope: [] for scope in host.internals}
    for scope in host.internals:
        takes_all = any(symbol.role not in _SELF_CONTAINED for symbol in scope.borrowed)
        needs[scope] = set(per_call) if takes_all else scope.borrowed.intersection(per_call)
        for symbol, _ in scope.procedures_used:
            if symbol.name == scope.procedures[0].name and not symbol.is_dummy:
                # A function with no RESULT calls itself by a symbol that is not the host's.
                symbol.link_name = scope.link_name
            if symbol.link_name in by_name:
                users[by_name[symbol.link_name]].append(scope)
    # A procedure also needs whatever it must hand on to its siblings.
    pending = list(host.internals)
    while pending:
        used = pending.pop()
        for user in users[used]:
            if not needs[used] <= needs[user]:
                needs[user] |= needs[used]
                pending.append(user)
    for scope in host.internals:
        scope.captured = [symbol for symbol in per_call if symbol in needs[scope]]
    if host.unit.header.is_recursive:
        _refuse_passing(host, by_name, diagnostics)


def _belongs_to_a_call(symbol: Symbol, host: Scope) -> bool:
    if symbol.area is None:
        return symbol.is_dummy or symbol.role is Role.VARIABLE
    return host.unit.header.is_recursive and not symbol.area.is_saved


def _refuse_passing(host: Scope, internals: dict[str, Scope], diagnostics: Diagnostics) -> None:
    """A procedure as an argument is a bare address, which cannot tell the host's calls apart."""
    for scope in (host, *host.internals):
        for symbol, at in scope.passed_procedures:
            if (passed := internals.get(symbol.link_name)) and passed.captured:
                text = (
                    f"{symbol.name} cannot be an argument, since it uses {passed.captured[0].name},"
                    " which belongs to one call of its RECURSIVE host"
                )
                diagnostics.error(at.position, text)


def allow_for_captures(program: Program, bindings: list[Binding]) -> None:
    """Withdraw the promise of having no alias, where a captured variable gets a second name.

    Static variables are left to the optimiser, which sees who names them.
    """
    captures = {scope.link_name: scope.captured for scope in program.scopes if scope.captured}
    if not captures:
        return
    aliased: list[Symbol] = []
    for scope in program.scopes:
        for symbol, _ in scope.passed_procedures:
            # Whoever is given the procedure may be given its variables too.
            aliased += captures.get(symbol.link_name, [])
    for binding in bindings:
        captured = captures.get(binding.call.symbol.link_name, [])
        areas = {symbol.area for symbol in captured if symbol.area}
        for _, argument in binding.variables if captured else ():
            if argument.symbol in captured or argument.symbol.area in areas:
                aliased.append(argument.symbol)
    for symbol in with_receivers(aliased, bindings):
        symbol.may_have_alias = True
