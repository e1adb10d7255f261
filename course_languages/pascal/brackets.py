"""Whether `[…]` is a set or a list, and of what: its items propose, and its context settles."""

from course_languages.pascal import tree, types
from course_languages.pascal.tree import Expression, start_of
from course_languages.pascal.types import NOTHING, Fit, List, Ordinal, Set, Type, Unsettled


def proposed_type(items: list[Expression]) -> Unsettled:
    element: Type = NOTHING
    for item in items:
        if item.type is types.STRING or isinstance(item.type, types.Array | Set):
            raise start_of(item).mistake(f"an element of a set or list cannot be {item.type}")
        common = common_element(element, item.type.base)
        if common is None:
            text = f"the elements before this are {element}, but this is {item.type}"
            raise start_of(item).mistake(text)
        element = common
    return Unsettled(element)


def common_element(one: Type, other: Type) -> Type | None:
    if one is NOTHING or types.are_same(one, other):
        return other
    if isinstance(one, Unsettled) and isinstance(other, Unsettled):
        inner = common_element(one.element, other.element)
        return inner and Unsettled(inner)
    if isinstance(one, Unsettled) and isinstance(other, List):
        return other
    if other is NOTHING or (isinstance(one, List) and isinstance(other, Unsettled)):
        return one
    return None


def as_set(value: Expression) -> Expression:
    """If it is unsettled; anything else stays as it is. So too for `as_list`."""
    if isinstance(value.type, Unsettled):
        element = value.type.element
        if not isinstance(element, Ordinal):
            raise start_of(value).mistake(f"the elements of a set cannot be {element}")
        _settle(value, Set("", element))
    return value


def as_list(value: Expression) -> Expression:
    if isinstance(value.type, Unsettled):
        _settle(value, _natural_list(value.type))
    return value


def _natural_list(type_: Unsettled) -> List:
    element = type_.element
    return List("", _natural_list(element) if isinstance(element, Unsettled) else element)


def assignable(value: Expression, target: Type) -> Expression:
    if isinstance(value.type, Unsettled) and isinstance(target, List):
        _settle(value, target)
    elif isinstance(target, Set):
        as_set(value)
        if isinstance(value.type, Set) and value.type.element is NOTHING:
            return value
    if types.fit(value.type, target) is Fit.IMPOSSIBLE:
        other = "another type named " * (value.type.name == target.name)
        text = f"a value of type {value.type} cannot be given to {other}{target}"
        raise start_of(value).mistake(text)
    return value


def _settle(value: Expression, type_: Set | List) -> None:
    value.type = type_
    match value:
        case tree.Unary():
            _settle(value.operand, type_)
        case tree.Binary():
            _settle(value.left, type_)
            _settle(value.right, type_)
        case tree.Collection() if isinstance(type_, List):
            for item in value.items:
                assignable(item, type_.element)
        case tree.Collection() if value.at.kind == "new":
            raise value.at.mistake("new makes a list, but a set is needed here")
        case tree.Collection():
            for item in value.items:
                if item.type.base is not type_.element:
                    raise start_of(item).mistake(f"the elements of a set cannot be {item.type}")
