"""Declaring constants, types, variables and the headings of subprograms."""

from collections.abc import Iterator
from contextlib import contextmanager

from cards.diagnostics import Mistake
from cards.limits import MAX_CHAIN, MAX_STATIC_BYTES, too_large
from course_languages.pascal import symbols, tree, types
from course_languages.pascal.dialects import Feature
from course_languages.pascal.expressions import Typer
from course_languages.pascal.folding import fold
from course_languages.pascal.symbols import Subprogram, declared_twice, describe
from course_languages.pascal.types import Ordinal, Type
from course_languages.tokens import Token


class Declarer(Typer):
    _bytes_of_variables = 0
    syntax_error: Mistake | None = None
    """One that the parser has reported. Raising it again abandons a construct in silence."""

    def declare(self, block: tree.Block) -> None:
        if block.has_gaps:
            self.scope.gap = self.syntax_error
        for constant in block.constants:
            with self.declaring(constant.name):
                self._constant(constant)
        for definition in block.types:
            with self.declaring(definition.name):
                self.scope.add(symbols.NamedType(definition.name, self._type(definition)))
        owner = self.enclosing[-1]
        for declaration in block.variables:
            for name in declaration.names:
                with self.declaring(name):
                    self.scope.add(owner.new_variable(name, self._room_for(declaration, name)))

    @contextmanager
    def declaring(self, name: Token) -> Iterator[None]:
        """After a mistake the name is declared all the same, so that its uses draw no more."""
        try:
            yield
        except Mistake as mistake:
            self.diagnostics.add(mistake.diagnostic)
            self.scope.symbols.setdefault(str(name.value), symbols.Broken(name, mistake))

    def _room_for(self, declaration: tree.Declaration, name: Token) -> Type:
        type_ = self._named_type(declaration.type)
        if self._bytes_of_variables + type_.size > MAX_STATIC_BYTES:
            raise too_large(name.position)
        self._bytes_of_variables += type_.size
        return type_

    def _constant(self, definition: tree.ConstantDefinition) -> None:
        value = self.value(definition.value)
        if not types.is_scalar(value.type) and value.type is not types.STRING:
            text = f"a constant has a basic or an enumerated type, but this is {value.type}"
            raise tree.start_of(value).mistake(text)
        self.scope.add(symbols.NamedConstant(definition.name, value.type.base, fold(value)))

    def _named_type(self, at: Token) -> Type:
        if at.kind in types.BASIC:
            return types.BASIC[at.kind]
        has_strings = Feature.STRINGS in self.dialect.features
        symbol = self.find(at, [name for name in types.BASIC if has_strings or name != "string"])
        if not isinstance(symbol, symbols.NamedType):
            raise at.mistake(f"{at} is {describe(symbol)}, not a type")
        return symbol.type

    def _type(self, definition: tree.TypeDefinition) -> Type:
        at, deepest = definition.name, self.dialect.deepest_type
        type_ = self._structure(at.text, definition.structure)
        if type_.depth > deepest:
            raise at.mistake(f"types nest at most {deepest} deep in {self.dialect.name}")
        if type_.size > MAX_STATIC_BYTES:
            raise at.mistake(f"{at} is larger than the limit of {MAX_STATIC_BYTES >> 20} MiB")
        if type_.leaves > MAX_CHAIN:
            raise at.mistake(f"{at} has more than the limit of {MAX_CHAIN:,} fields in all")
        return type_

    def _structure(self, name: str, structure: tree.Structure) -> Type:
        match structure:
            case tree.ArrayType():
                indices = [self._index(each) for each in structure.indices]
                return types.Array(name, indices, self._named_type(structure.element))
            case tree.SetType():
                return self._set(name, structure.element)
            case tree.ListType():
                element = self._named_type(structure.element)
                if element is types.STRING or isinstance(element, types.Array | types.Set):
                    raise structure.element.mistake("a list cannot hold strings, arrays or sets")
                return types.List(name, element)
            case tree.RecordType():
                return self._record(name, structure.fields)
            case tree.EnumerationType():
                enumeration = types.Enumeration(name, [each.text for each in structure.names])
                for number, each in enumerate(structure.names):
                    with self.diagnostics.recovering:
                        self.scope.add(symbols.NamedConstant(each, enumeration, number))
                return enumeration
        return self._subrange(name, structure)

    def _subrange(self, name: str, bounds: tree.Range) -> Ordinal:
        self.value(bounds)
        if not isinstance(bounds.type, Ordinal):
            raise bounds.at.mistake(f"a bound cannot be {bounds.type}")
        low, high = int(fold(bounds.low)), int(fold(bounds.high))
        subrange = types.Subrange(name, bounds.type, low, high)
        if low > high:
            raise bounds.at.mistake(f"the lower bound is above the upper in {subrange.bounds}")
        return subrange

    def _index(self, index: tree.Range | tree.Name) -> Ordinal:
        if isinstance(index, tree.Range):
            return self._subrange("", index)
        type_ = self._named_type(index.at)
        if not isinstance(type_, Ordinal):
            raise index.at.mistake(f"an index is a subrange or an enumeration, and {type_} is not")
        return type_

    def _set(self, name: str, at: Token) -> Type:
        element = self._named_type(at)
        if not isinstance(element, Ordinal):
            raise at.mistake(f"the elements of a set cannot be {element}")
        if element is not types.CHAR and element.count > types.MOST_SET_ELEMENTS:
            most = types.MOST_SET_ELEMENTS
            raise at.mistake(f"a set has at most {most} elements, but {at} has {element.count}")
        return types.Set(name, element)

    def _record(self, name: str, declarations: list[tree.Declaration]) -> Type:
        firsts: dict[str, Token] = {}
        fields: dict[str, Type] = {}
        for declaration in declarations:
            for at in declaration.names:
                if (first := firsts.setdefault(str(at.value), at)) is not at:
                    raise declared_twice(at, first)
                fields[str(at.value)] = self._named_type(declaration.type)
        return types.Record(name, fields)

    def heading(self, unit: tree.Unit, subprogram: Subprogram) -> None:
        """Its types are those around the subprogram; a parameter cannot hide one from the next."""
        for declaration in unit.parameters:
            type_ = self._named_type(declaration.type)
            if not declaration.is_by_reference and not types.is_scalar(type_):
                text = f"a parameter of type {type_} is passed by reference: put var before it"
                self.diagnostics.error(declaration.names[0].position, text)
            for name in declaration.names:
                parameter = subprogram.new_variable(name, type_, declaration.is_by_reference)
                subprogram.parameters.append(parameter)
                subprogram.scope.add(parameter)
        if unit.kind == "function":
            subprogram.result = subprogram.new_variable(unit.name, self._result_type(unit))

    def _result_type(self, unit: tree.Unit) -> Type:
        at = unit.name
        if unit.result is None:
            raise at.mistake(f"{at} needs parameters and a result type, since it was not forward")
        if not unit.parameters:
            self.diagnostics.error(at.position, "a function has at least one parameter")
        type_ = self._named_type(unit.result)
        is_basic = type_ in types.BASIC.values() and type_ is not types.STRING
        if not is_basic and not isinstance(type_, types.List):
            last = "char or a list" if Feature.LISTS in self.dialect.features else "or char"
            raise unit.result.mistake(f"a function's result is integer, real, boolean, {last}")
        return type_
