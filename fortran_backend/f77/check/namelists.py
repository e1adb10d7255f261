"""NAMELIST groups: their declaration, and the list that a transfer of one stands for."""

from fortran_backend.f77 import statements as tree
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.expressions import Expression, Reference, Variable
from fortran_backend.f77.symbols import Role, Symbol


def declare_groups(statement: tree.Namelist, typer: Typer) -> None:
    """A group that is named again goes on where it stopped."""
    for written in statement.groups:
        group = typer.scope.decide(written.at, Role.NAMELIST)
        if group.is_dummy:
            raise written.at.mistake(f"{group.name} is a dummy argument, not a NAMELIST group")
        for name in written.members:
            with typer.diagnostics.recovering:
                group.members.append(typer.scope.decide(name, Role.VARIABLE))


def named_group(expression: Expression | None, typer: Typer) -> Symbol | None:
    if not isinstance(expression, Reference) or expression.arguments or expression.substring:
        return None
    symbol = typer.scope.find(expression.name)
    return symbol if symbol and symbol.role is Role.NAMELIST else None


def group_items(group: Symbol, mention: Expression, typer: Typer) -> list[Expression]:
    items: list[Expression] = []
    for member in group.members:
        if member.dimensions and member.dimensions[-1].upper is None:
            text = f"the size of {member.name}, which is in {group.name}, is not known here"
            raise mention.at.mistake(text, (member.at.position, "it first appears here"))
        if typer.scope.is_hosts(member):
            typer.scope.borrowed.add(member)
        type_ = typer.scope.type_of(member, member.at)
        items.append(Variable(mention.at, member, [], type=type_))
    return items
