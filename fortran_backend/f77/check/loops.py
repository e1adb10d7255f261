"""The control of a DO statement or an implied DO."""

from fortran_backend.f77.check.control import Control
from fortran_backend.f77.check.conversions import convert, widen_patterns
from fortran_backend.f77.check.expressions import Typer
from fortran_backend.f77.expressions import Constant, Expression, LoopControl
from fortran_backend.f77.types import Type


def check_loop_control(loop: LoopControl, typer: Typer, control: Control) -> None:
    variable = loop.variable = control.change(typer.variable(loop.variable))
    if not _can_count(variable.type):
        word = "*LOOP" if variable.at.sdf_operator == "*LOOP" else "DO"
        raise variable.at.mistake(f"a {word} variable cannot be {variable.type}")

    def parameter(expression: Expression) -> Expression:
        value = typer.typed(expression, _can_count, "an INTEGER or a REAL")
        return widen_patterns([value, variable])[0]

    loop.first = convert(parameter(loop.first), variable.type)
    loop.last = convert(parameter(loop.last), variable.type)
    if loop.step:
        step = parameter(loop.step)
        if isinstance(step, Constant) and step.value == 0:
            raise step.at.mistake("the step of a loop cannot be zero")
        loop.step = convert(step, variable.type)


def _can_count(type_: Type) -> bool:
    return type_.is_integer or type_.is_real
