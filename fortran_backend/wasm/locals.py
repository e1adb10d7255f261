"""The locals of a routine. The engine allocates registers, so all that matters is to have few."""

import re
from collections import defaultdict

from fortran_backend.ir import ops
from fortran_backend.ir.program import Function
from fortran_backend.ir.values import Instruction, Value
from fortran_backend.wasm.trees import Trees

_PLAIN_NAME = re.compile(r"[A-Za-z_][\w.]*", re.ASCII)


class Locals:
    """A result that only its own block uses gives its local back at its last use.

    So a block's code must be made in the order in which it runs.
    """

    def __init__(self, function: Function, trees: Trees) -> None:
        self.declared: dict[str, str] = {}
        """All but the parameters, with the names of their types."""
        self._trees = trees
        self._names: dict[Value, str] = {}
        self._uses_left: dict[Value, int] = {}
        self._free: dict[str, list[str]] = defaultdict(list)
        self.parameters: list[str] = []
        for place, parameter in enumerate(function.parameters):
            is_usable = (
                _PLAIN_NAME.fullmatch(parameter.name) and parameter.name not in self.parameters
            )
            self._names[parameter] = parameter.name if is_usable else f"%p{place}"
            self.parameters.append(self._names[parameter])

    def to_write(self, result: Instruction) -> str:
        if result.op is ops.PHI or result in self._trees.far_used:
            return self._own(result)
        free = self._free[result.type.name]
        self._names[result] = free.pop() if free else self._new(result)
        self._uses_left[result] = self._trees.uses[result]
        return self._names[result]

    def to_read(self, value: Value) -> str:
        if value not in self._uses_left:
            return self._own(value)
        self._uses_left[value] -= 1
        if not self._uses_left[value]:
            self._free[value.type.name].append(self._names[value])
        return self._names[value]

    def _own(self, value: Value) -> str:
        if value not in self._names:
            self._names[value] = self._new(value)
        return self._names[value]

    def _new(self, value: Value) -> str:
        name = f"%{len(self.declared) + 1}"
        self.declared[name] = value.type.name
        return name
