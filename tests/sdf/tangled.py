"""Random SDF/3 in which structures, FORTRAN's own constructs and jumps of all kinds are mixed.

Each `step` scrambles K, which the conditions read. A label or a loop spends fuel, and a
subroutine returns when that is gone.
"""

from itertools import count

from tests.sdf.decks import block

_SPEND = ["NFUEL = NFUEL - 1", "IF (NFUEL.LT.0) RETURN"]


class Tangle:
    def __init__(self, random):
        self.random = random
        self.numbers = count(1)
        self.blocks = []

    def program(self, units):
        calls = [f"CALL U{n}(K)\nPRINT *, K" for n in range(units)]
        text = block("*MAIN M", "K = 1", *"\n".join(calls).split("\n"), "END")
        for n in range(units):
            head = [f"SUBROUTINE U{n}(K)", *["INTEGER I1,I2,I3,J1,J2,J3"] * (n % 2), "NFUEL = 40"]
            text += block(f"*MAIN U{n}", *head, *self.block_body(f"U{n}", 3, False), "END")
        return text + "".join(self.blocks)

    def block_body(self, name, depth, in_do):
        jumps = [f"*LEAVE {name}", *[f"*ENTER {name}"] * (self.random.random() < 0.3)]
        spent = _SPEND if len(jumps) > 1 else []
        return [*spent, *self.range_of_labels(jumps, depth, in_do)]

    def range_of_labels(self, jumps, depth, in_do):
        """With a label anywhere outside a counted loop, and jumps to it from anywhere."""
        n = next(self.numbers) % 900 + 1
        definition, *gotos = self.random.choice(
            [
                [f"*LABEL L{n}", f"*GOTO L{n}"],
                [f"..{n}|CONTINUE", f"GO TO ..{n}", f"GO TO (..{n}), MOD(K,2)"],
            ]
        )
        lines = self.body([*jumps, *gotos], depth, in_do)
        places = [at for at, line in enumerate(lines) if line == "C"]
        at = self.random.choice(places)
        lines[at:at] = [definition, *_SPEND]
        return [line for line in lines if line != "C"]

    def body(self, jumps, depth, in_do):
        """A line `C` marks where a label may go."""
        lines = ["C"]
        for _ in range(self.random.randint(1, 3)):
            lines += [*self.node(jumps, depth, in_do), "C"]
        return lines

    def condition(self):
        form = self.random.choice(["MOD(K,{}).EQ.0", ".NOT.(MOD(K,{}).GT.0)", "K/9*9.GT.K-{}"])
        return f"({form.format(self.random.choice([2, 3, 5]))})"

    def node(self, jumps, depth, in_do):
        random, n = self.random, next(self.numbers)
        step = f"K = MOD(K*31 + {n}, 10007)"
        kinds = ["if", "IF", "select", "counted", "DO", "named", "call"] * bool(depth)

        def inner(*more):
            return [step, *self.body([*jumps, *more], depth - 1, in_do)]

        match random.choice([*kinds, "step", "jump", "jump"]):
            case "jump":
                jump = random.choice([*jumps, *["EXIT", "CYCLE"] * (in_do and n % 3 == 0)])
                star = "*" * jump.startswith("*")
                return [step, f"{star}IF {self.condition()} {jump}" if n % 7 else jump]
            case "if":
                otherwise = random.choice(["*ELSE", f"*ELSEIF {self.condition()} *THEN"])
                return [f"*IF {self.condition()} *THEN", *inner(), otherwise, *inner(), "*END"]
            case "IF":
                held = [line for line in inner() if line != "C"]
                return [f"IF {self.condition()} THEN", *held, "END IF"]
            case "select":
                other = random.choice(["*ELSE", "*CASE B"])
                return ["*SELECT /MOD(K,5)/ A,B,C", "*CASE C,A", *inner(), other, *inner(), "*END"]
            case "counted":
                held = self.range_of_labels(
                    [*jumps, f"*LEAVE I{depth}", f"*SKIP I{depth}"], depth - 1, True
                )
                return [f"*LOOP I{depth}=1,2", step, *held, "*END"]
            case "DO":
                return [f"DO J{depth}=1,2", *self.range_of_labels(jumps, depth - 1, True), "END DO"]
            case "named":
                name = random.choice(["K", "OUTER"])
                test = [f"*IF {self.condition()} *LEAVE {name}"]
                held = [*_SPEND, *inner(f"*LEAVE {name}", f"*SKIP {name}", f"*ENTER {name}")]
                return [f"*LOOP {name}", *random.choice([test + held, held + test]), "*END"]
            case "call":
                self.blocks.append(
                    block(f"*BEGIN B{n}", *self.block_body(f"B{n}", depth - 1, in_do))
                )
                return [f"*CALL B{n}"] * random.randint(1, 2)
        return [step]
