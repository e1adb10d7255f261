"""Syntax-tree nodes, for every language, and their outline for a reader."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields, is_dataclass
from typing import Any, TypeVar, dataclass_transform

from cards.source import Position, to_display

_Node = TypeVar("_Node")
_DEEPEST_INDENT = 60
_PLAIN = frozenset({type(None), bool, int, str})


@dataclass_transform(eq_default=False, field_specifiers=(field,))
def node(cls: type[_Node]) -> type[_Node]:
    """A dataclass that is compared by identity.

    Its `__init__` is slow to generate, and a program needs few kinds of node. So the first call
    has one generated, for a subclass with the same fields, and puts that in its own place.
    """

    def first_init(self: _Node, *args: Any, **kwargs: Any) -> None:
        twin: Any = type(cls.__name__, (cls,), {"__doc__": cls.__doc__})
        cls.__init__ = dataclass(eq=False, repr=False)(twin).__init__  # type: ignore[method-assign]
        cls.__init__(self, *args, **kwargs)

    cls.__doc__ = cls.__doc__ or cls.__name__  # Making one up is slow too.
    cls.__init__ = first_init  # type: ignore[assignment,method-assign]
    return dataclass(init=False, eq=False, repr=False)(cls)


def nodes_in(tree: object) -> Iterator[object]:
    """Every node of a tree or of a list of trees, each before its subtrees, in source order."""
    pending = [tree]
    while pending:
        item = pending.pop()
        if type(item) in _PLAIN:
            continue
        if isinstance(item, list):
            pending += reversed(item)
        elif hasattr(item, "__dataclass_fields__"):
            yield item
            pending += reversed(vars(item).values())


def outline(tree: object) -> Iterator[str]:
    """One line for each node, with its plain fields and its line; its subtrees follow, indented.

    A field named `at`, one with `repr=False`, and one that is empty or at its default is left out.
    """
    pending = [(0, "", tree)]
    while pending:
        depth, role, item = pending.pop()
        words = [role] if role else []
        children: list[tuple[str, object]] = []
        if isinstance(item, list):
            children = [("", each) for each in item]
        elif isinstance(item, dict):
            children = [(f"{key}:", each) for key, each in item.items()]
        elif is_dataclass(item):
            words.append(type(item).__name__)
            for member in fields(item):
                value = getattr(item, member.name) if member.repr and member.name != "at" else None
                if value is None or value == member.default or value in ([], {}):
                    continue
                if isinstance(value, list | dict) or is_dataclass(value):
                    children.append((f"{member.name}:", value))
                else:
                    words.append(f"{member.name}={_plain(value)}")
            if position := _position(item):
                words.append(f"(line {position.line})")
        else:
            words.append(_plain(item))
        if words:
            yield "  " * min(depth, _DEEPEST_INDENT) + " ".join(words)
        pending += [(depth + bool(words), *child) for child in reversed(children)]


def _position(item: object) -> Position | None:
    """That of the node's `at`, or else of the first token or node inside it."""
    pending = [item]
    while pending:
        item = pending.pop()
        position = getattr(getattr(item, "at", item), "position", None)
        if isinstance(position, Position):
            return position
        if isinstance(item, list):
            pending += item[:1]
        elif is_dataclass(item):
            pending += [getattr(item, each.name) for each in reversed(fields(item)) if each.repr]
    return None


def _plain(value: object) -> str:
    if isinstance(value, str) and not value.isidentifier():
        return repr(to_display(value) if max(value, default="") <= "\xff" else value)
    return str(value)
