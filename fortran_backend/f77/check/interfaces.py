"""INTERFACE blocks, which declare procedures EXTERNAL and give functions their types.

Calls are compared with the procedures themselves, since the whole program is at hand.
"""

from collections.abc import Callable

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.check.internals import inner_scope
from fortran_backend.f77.symbols import Role


def declare_interfaces(
    block: tree.Interface, typer: Typer, declare_unit: Callable[[Typer], object]
) -> None:
    for body in block.bodies:
        name = body.header.name
        if name is None:
            continue
        # A body sees its host's constants, as IMPORT would have it, but not the IMPLICIT rules.
        scope = inner_scope(body, typer.scope)
        scope.own_names.add(name.text)
        declare_unit(typer.for_scope(scope))
        for statement in body.body:
            if isinstance(statement, tree.Executable) and not isinstance(statement, tree.End):
                text = "an interface holds only declarations"
                typer.diagnostics.error(statement.at.position, text)
                break
        with typer.diagnostics.recovering:
            symbol, result = typer.scope.decide(name, Role.EXTERNAL), scope.procedures[0].result
            if result:
                symbol.take_type_of(result, scope)
            if symbol.gives_length and symbol.is_dummy:
                raise name.mistake("the length of a dummy function must be constant or (*)")
