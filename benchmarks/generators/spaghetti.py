"""Subroutines whose flow is a random graph, irreducible as often as not.

Each action scrambles K, which the branches read, and burns some FUEL. Every cycle passes through an
action that returns when there is none left.
"""

from random import Random

_REACH = 8
"""How many statements away a jump usually leads."""
_LONGEST_LOOP = 7
_DECLARATIONS = [
    "INTEGER FUEL, T(0:4)",
    "COMMON /STATE/ K, FUEL, X",
    "DATA T /3, 0, -2, 1, 0/",
]
SUPPORT = """\
      SUBROUTINE STEP(N, *)
      INTEGER FUEL
      COMMON /STATE/ K, FUEL, X
      K = MOD(K*31 + N, 10007)
      X = MOD(K, 5) - 2
      ZERO = 0
      IF (MOD(K, 7) .EQ. 0) X = ZERO/ZERO
      FUEL = FUEL - 1
      IF (MOD(K, 3) .EQ. 0) RETURN 1
      END
      FUNCTION NEXT()
      INTEGER FUEL
      COMMON /STATE/ K, FUEL, X
      K = MOD(K*17 + 5, 10007)
      NEXT = MOD(K, 3) - 1
      END
"""


def subroutine(random: Random, name: str, length: int) -> str:
    """Of about so many lines."""
    return _Subroutine(random, max(1, length // 2)).text(name)


def program(random: Random, count: int, length: int) -> str:
    """It runs each subroutine from several states, and prints the states that they end in."""
    names = [f"S{number}" for number in range(count)]
    lines = ["INTEGER FUEL", "COMMON /STATE/ K, FUEL, X", "DO I = 1, 12"]
    for name in names:
        lines += ["K = 97*I", "FUEL = 60", "X = 1", f"CALL {name}", f"PRINT *, '{name}', K, FUEL"]
    main = "".join(f"      {line}\n" for line in [*lines, "END DO", "END"])
    return main + SUPPORT + "".join(subroutine(random, name, length) for name in names)


class _Subroutine:
    def __init__(self, random: Random, places: int) -> None:
        self._random = random
        self._places = places
        self._loops: list[range] = []
        """The places in each counted loop. Its DO is at the one before."""
        self._add_loops(range(1, places), 0)
        self._starting = {loop.start - 1: loop for loop in self._loops}
        self._around: dict[int, list[range]] = {}
        for loop in self._loops:
            for place in loop:
                self._around.setdefault(place, []).append(loop)
        self._revisited: set[int] = set()

    def _add_loops(self, places: range, depth: int) -> None:
        at = places.start
        while at + 3 <= places.stop and depth < 2:
            if self._random.random() < 0.15:
                stop = min(places.stop, at + self._random.randint(3, _LONGEST_LOOP + 1))
                self._loops.append(range(at + 1, stop))
                self._add_loops(range(at + 1, stop - 1), depth + 1)
                at = stop
            at += 1

    def text(self, name: str) -> str:
        bodies = [self._place(place) for place in range(self._places)]
        lines = [f"      {line}" for line in (f"SUBROUTINE {name}", *_DECLARATIONS)]
        for place, body in enumerate([*bodies, ["RETURN"]]):
            if place in self._revisited:
                body = ["FUEL = FUEL - 1", "IF (FUEL .LT. 0) RETURN", *body]
            if self._random.random() < 0.15:
                lines.append(f"C     Comment {place} of {name}")
            lines += [f"{place + 1:5} {body[0]}", *(f"      {line}" for line in body[1:])]
        return "\n".join([*lines, "      END", ""])

    def _place(self, place: int) -> list[str]:
        around = self._around.get(place, [])
        if loop := self._starting.get(place):
            return [f"DO {loop.stop} I{len(around)} = 1, MOD(K, 4)"]
        if any(place == loop[-1] for loop in around):
            return ["CONTINUE"]

        def label() -> int:
            return self._target(place) + 1

        action = f"K = MOD(K*13 + {' + '.join([str(place), *_counters(len(around))])}, 10007)"
        value = self._random.choice(["X", "MOD(K, 3) - 1", "NEXT()", "K - FUEL"])
        match self._random.randrange(14):
            case 0 | 1 | 2 | 3:
                return [f"IF ({self._condition()}) GO TO {label()}"]
            case 4:
                return [action, f"GO TO {label()}"]
            case 5:
                return [f"IF ({value}) {label()}, {label()}, {label()}"]
            case 6:
                return [f"GO TO ({label()}, {label()}, {label()}), MOD(K, 5)"]
            case 7:
                return [f"CALL STEP({place}, *{label()})"]
            case 8:
                ending = self._random.choice([f"GO TO {label()}", "RETURN", "CONTINUE"])
                return [f"IF ({self._condition()}) THEN", action, ending, "ELSE", action, "END IF"]
        return [action]

    def _condition(self) -> str:
        first, second = (self._comparison() for _ in range(2))
        if self._random.random() < 0.2:
            return f"{first} {self._random.choice(['.AND.', '.OR.', '.NEQV.'])} {second}"
        return self._random.choice([first, first, f".NOT. {first}", "NEXT() .EQ. 0"])

    def _comparison(self) -> str:
        left = self._random.choice(["X", "K - 5000", "T(MOD(K, 5))", "FUEL - 40"])
        return f"{left} .{self._random.choice(['LT', 'LE', 'EQ', 'NE', 'GE', 'GT'])}. 0"

    def _target(self, place: int) -> int:
        """Never into a counted loop, nor back to the statement that ends one."""
        around = self._around.get(place, [])
        while True:
            target = place + self._random.randint(-_REACH // 3, _REACH)
            target = self._places if self._random.random() < 0.03 else target
            enters = any(loop not in around for loop in self._around.get(target, ()))
            if 0 <= target <= self._places and not enters:
                if target <= place:
                    self._revisited.add(target)
                return target


def _counters(depth: int) -> list[str]:
    return [f"I{number}" for number in range(depth)]
