"""Splitting an outline into blocks, so that none needs more relative labels than there are."""

from restructure.outline import (
    Action,
    Alternative,
    GoTo,
    Item,
    Jump,
    Loop,
    Mark,
    Part,
    Selection,
    bodies,
    within,
)
from restructure.steps import Kind
from restructure.units import Unfit
from sdf.labels import MAX_RELATIVE_LABEL

_ROOM = MAX_RELATIVE_LABEL - 1
"""One is kept for a *LEAVE of the block."""


def fit(items: list[Item]) -> int:
    """Move runs of items to parts as needed. Returns how many labels are left, at most."""
    costs = [_fit_item(item) for item in items]
    # A jump out of a part becomes a GO TO, so what holds one moves only if it must.
    for moves_jumps in (False, True):
        if sum(costs) > _ROOM:
            items[:], costs = _gathered(items, costs, moves_jumps)
    return sum(costs)


def _fit_item(item: Item) -> int:
    own = _own_labels(item)
    if isinstance(item, Selection) and own > _ROOM:
        text = f"this GO TO has more ways than the {_ROOM} that a *SELECT can have"
        raise Unfit(item.step.statement.at.position, text)
    inner = sorted(((fit(body), body) for body in bodies(item)), key=lambda pair: pair[0])
    total = own + sum(cost for cost, _ in inner)
    while total > _ROOM and inner:
        cost, body = inner.pop()
        body[:], costs = _gathered(body, [_labels(each) for each in body], moves_jumps=False)
        total -= cost - sum(costs)
    for body in bodies(item) if total > _ROOM else ():
        body[:] = [Part(list(body))] if body else []
        total = own
    return total


def _labels(item: Item) -> int:
    if isinstance(item, Part):
        return 0
    return _own_labels(item) + sum(_labels(each) for body in bodies(item) for each in body)


def _own_labels(item: Item) -> int:
    match item:
        case Action():
            return item.step.own_format is not None
        case Mark():
            return 1
        case Loop():
            return 2
        case Selection() if item.step.kind is Kind.CASES:
            return 0  # It stays a SELECT CASE.
        case Alternative() | Selection():
            return len(bodies(item))
    return 0


def _gathered(
    items: list[Item], costs: list[int], moves_jumps: bool
) -> tuple[list[Item], list[int]]:
    kept: list[tuple[Item, int]] = []
    part, room = None, 0
    for item, cost in zip(items, costs, strict=True):
        stays = not moves_jumps and _has_outside_jump(item)
        if stays or (part is None and cost == 0):
            kept.append((item, cost))
            part = None
            continue
        if part is None or cost > room:
            part, room = Part([]), _ROOM
            kept.append((part, 0))
        part.body.append(item)
        room -= cost
    return [item for item, _ in kept], [cost for _, cost in kept]


def _has_outside_jump(item: Item) -> bool:
    inside = list(within([item]))
    loops = {each for each in inside if isinstance(each, Loop)}
    return any(
        isinstance(each, GoTo | Mark) or (isinstance(each, Jump) and each.loop not in loops)
        for each in inside
    )
