"""The intrinsic procedures that ask the system, on each machine that can answer."""

import datetime
import os
import platform
import time
from pathlib import Path
from random import Random

import pytest

from tests import harness
from tests.fortran.marked import program

on_linux = pytest.mark.parametrize("machine", ["run", "qemu"])

ARGUMENTS = program(
    "CHARACTER*6 A, LONG*40; INTEGER*2 N2; INTEGER IARGC; "
    "INTRINSIC GETENV; PRINT *, IARGC(), COMMAND_ARGUMENT_COUNT(); DO 1 N2 = 1, 4; "
    "CALL GETARG(N2, A); CALL GET_COMMAND_ARGUMENT(INT(N2), LONG(2:4), L, K); "
    "CALL GET_COMMAND_ARGUMENT(STATUS=J, NUMBER=-N2 + 2); 1 PRINT *, A, LONG(2:4), L, K, J; "
    "CALL GET_COMMAND(LONG, STATUS=K); PRINT *, LONG(INDEX(LONG, ' '):20), K; "
    "CALL GETENV('COLOUR  ', A); CALL GETENV('COLOU', LONG); PRINT *, A, LONG; "
    "CALL GET_ENVIRONMENT_VARIABLE('COLOUR', A(:2), L, K); PRINT *, A, L, K; "
    "CALL GET_ENVIRONMENT_VARIABLE('COLOUR ', A, L, K, .FALSE.); PRINT *, A, L, K; "
    "CALL GET_ENVIRONMENT_VARIABLE('EMPTY', LENGTH=L, STATUS=K); PRINT *, L, K"
)


@on_linux
@harness.both_levels
def test_arguments_and_environment_are_gfortrans(machine, optimise, tmp_path):
    harness.need("gfortran")
    (tmp_path / "t.f").write_text(ARGUMENTS)
    arguments = ["-O", "", "two words"]
    where = {"cwd": tmp_path, "env": {**os.environ, "COLOUR": "r=ed", "EMPTY": ""}}
    assert harness.execute([*harness.GFORTRAN, "t.f", "-o", "t"], **where).status == 0
    expected = harness.execute(["./t", *arguments], **where)
    level = "-O" if optimise else "-O0"
    if machine == "run":
        found = harness.command("sdfc", level, "--run", "t.f", "--args", *arguments, **where)
    else:
        harness.need("qemu-mipsel")
        assert harness.command("sdfc", level, "--emit=elf", "-ot", "t.f", **where) == (0, "", "")
        found = harness.execute(["qemu-mipsel", "./t", *arguments], **where)
    assert found == expected


@on_linux
@pytest.mark.parametrize(
    "zone",
    [
        *("", "UTC", "EST5", "<+0545>-5:45", "CET-1CEST,M3.5.0,M10.5.0/3", "nonsense"),
        *("AEST-10AEDT,M10.1.0,M4.1.0/3", "America/New_York", ":Australia/Lord_Howe"),
    ],
)
def test_local_time_is_gfortrans(machine, zone, monkeypatch):
    monkeypatch.setenv("TZ", zone)
    rng = Random(zone)
    moments = [rng.randrange(1_300_000_000, 2_100_000_000) for _ in range(40)]
    # Around the changes of 2024, in Europe and in New York.
    moments += [change + lag for change in (1711846800, 1730613600) for lag in (-1, 0)]
    moments += [0, -1, 951782400, -2_000_000_000] if "," not in zone and "/" not in zone else []
    text = program(
        "INTEGER L(9), G(9); CHARACTER*26 C, CTIME*24; 1 READ (*, *, END=2) N; CALL LTIME(N, L); "
        "CALL GMTIME(N, G); PRINT *, CTIME(N), L, G; GO TO 1; 2 CONTINUE"
    )
    given = "".join(f"{moment}\n" for moment in moments)
    assert harness.run(text, given, machine=machine) == harness.gfortran(text, given)


CLOCKS = program(
    "CHARACTER FDATE*24, D*8, T*10, Z*5, DEC*9, HMS*8, FULL*24; INTEGER V(8), DMY(3), H(3), TIME; "
    "REAL ETIME, TIMES(2); EXTERNAL ETIME, FDATE; PRINT *, TIME(), TIME8(); "
    "CALL DATE_AND_TIME(D, T, VALUES=V, ZONE=Z); PRINT '(4A)', D, T, Z; PRINT *, V; "
    "CALL IDATE(DMY); CALL ITIME(H); CALL IDATE(I, J, K); PRINT *, DMY, H, I, J, K; "
    "CALL DATE(DEC); CALL TIME(HMS); PRINT '(3A)', DEC, ' ', HMS; "
    "CALL FDATE(FULL); PRINT '(A)', FDATE(), FULL; PRINT *, SECNDS(0.0); "
    "CALL SYSTEM_CLOCK(I, J, K); CALL SYSTEM_CLOCK(COUNT_RATE=R); PRINT *, I, J, K, R; "
    "X = ETIME(TIMES); PRINT *, X, TIMES; CALL DTIME(TIMES, X); PRINT *, X, TIMES, MCLOCK()"
)


@pytest.mark.parametrize("machine", ["run", "qemu", "wasm", "wasi"])
def test_the_clocks_tell_the_present(machine, monkeypatch):
    monkeypatch.setenv("TZ", "NST3:30")
    zone = datetime.timezone(-datetime.timedelta(hours=3, minutes=30))
    first = int(time.time())
    lines = harness.run(CLOCKS, machine=machine, optimise=True).stdout.splitlines()
    seconds = range(first, int(time.time()) + 1)
    moments = [datetime.datetime.fromtimestamp(second, zone) for second in seconds]
    counts, stamp, values, parts, dec, function, subroutine, *rest = lines
    (of_day,), ticks, etime, dtime = ([*map(float, line.split())] for line in rest)

    def spelt(form):
        return {moment.strftime(form) for moment in moments}

    assert {*map(int, counts.split())} <= set(seconds)
    assert stamp[:14] + stamp[18:] in spelt("%Y%m%d%H%M%S%z")
    year, month, day, ahead, hour, minute, second, thousandths = map(int, values.split())
    assert stamp[:18] == f"{year}{month:02}{day:02}{hour:02}{minute:02}{second:02}.{thousandths:03}"
    assert ahead == -210
    assert " ".join(f"{int(n):02}" for n in parts.split()) in spelt("%d %m %Y %H %M %S %m %d %y")
    assert dec in spelt("%d-%b-%y %H:%M:%S")
    assert {function, subroutine} <= {moment.ctime() for moment in moments}
    assert any(-1 < of_day - (m.hour * 3600 + m.minute * 60 + m.second) < 2 for m in moments)
    assert ticks[0] >= 0 and ticks[1:] == [1000, 2**31 - 1, 1000]
    assert 0 <= etime[0] == etime[1] <= dtime[0] == dtime[1] and etime[2] == dtime[2] == 0


@on_linux
def test_sleep_lasts_at_least_its_time(machine):
    text = program("CALL SYSTEM_CLOCK(I); CALL SLEEP(1); CALL SYSTEM_CLOCK(J); PRINT *, J-I.GE.999")
    assert harness.run(text, machine=machine).stdout == " T\n"


def test_spim_has_no_clock():
    lines = harness.run(CLOCKS, machine="spim").stdout.splitlines()
    none = str(-(2**31 - 1))
    assert [line.split() for line in lines] == [
        *(["-1"] * 2, [], [none] * 8, ["-1"] * 9, [], [], [], ["-1.00000000"]),
        *([none, "0", "0", "0.00000000"], ["-1.00000000"] * 3, ["-1.00000000"] * 3 + ["-1"]),
    ]


def test_spim_has_no_arguments_environment_or_named_files():
    text = program(
        "CHARACTER*3 A, B, C; A = 'a'; B = 'b'; C = 'c'; CALL GETARG(0, A); "
        "CALL GET_ENVIRONMENT_VARIABLE('PATH', B, L, K); CALL SLEEP(9); CALL FLUSH; "
        "PRINT '(3A, 9I3)', A, B, '|', IARGC(), L, K, GETPID(), UNLINK('x'), GETCWD(C)"
    )
    assert harness.run(text, machine="spim").stdout == "      |  0  0  1 -1 38 38\n"


@pytest.mark.parametrize("machine", ["run", "qemu", "wasm", "wasi", "node"])
def test_files_by_name(machine, tmp_path):
    text = program(
        "CHARACTER*300 C; INTEGER UNLINK, RENAME, ACCESS, GETCWD, HOSTNM; OPEN (1, FILE='a'); "
        "WRITE (1, *) 7; CALL FLUSH(1); CALL FLUSH(9); CALL RENAME('a ', 'b'); OPEN (2, FILE='b'); "
        "READ (2, *) N; PRINT *, N, ACCESS('b', 'rw'), ACCESS('b', 'x'), ACCESS('a', ' '); "
        "CALL UNLINK('b', I); J = UNLINK('b'); PRINT *, I, J, RENAME('a', 'b'); "
        "PRINT *, GETCWD(C(:1)); CALL GETCWD(C); PRINT *, TRIM(C); "
        "I = HOSTNM(C); PRINT *, TRIM(C), GETPID() .GT. 0"
    )
    found = harness.run(text, machine=machine, folder=tmp_path).stdout.split()
    folder = str(Path(tmp_path).resolve())
    assert found == ["7", "0", "13", "2", "0", "2", "2", "34", folder, platform.node(), "T"]
    assert not list(tmp_path.iterdir())


def test_flush_leaves_input_alone():
    text = program("READ *, I; CALL FLUSH(5); CALL FLUSH; READ *, J; PRINT *, I + J")
    assert harness.run(text, "1\n2\n", machine="qemu").stdout.split() == ["3"]


@harness.every_machine
def test_abort_keeps_the_output_and_says_where(machine):
    found = harness.run(program("PRINT '(A)', 'so far'; CALL ABORT; PRINT *, 1"), machine=machine)
    assert found == (134, "so far\n", "t.f:2: error: the program called ABORT\n")


@harness.both_levels
def test_loc_gives_addresses(optimise):
    text = program(
        "COMMON I, D(3), C; DOUBLE PRECISION E(2); CHARACTER*5 S; "
        "PRINT *, LOC(C) - LOC(I), LOC(E(2)) - LOC(E), LOC(S(4:)) - LOC(S)"
    )
    assert harness.run(text, optimise=optimise).stdout.split() == ["16", "8", "3"]


@harness.both_levels
def test_an_answer_reaches_a_variable_with_two_names(optimise):
    text = program(
        "CALL S(I, I); END; SUBROUTINE S(J, K); K = 1; CALL RANDOM_SEED(SIZE=J); PRINT *, K"
    )
    assert harness.run(text, optimise=optimise).stdout.split() == ["8"]


def test_random_number_starts_afresh_in_each_run():
    text = program("DOUBLE PRECISION X; CALL RANDOM_NUMBER(X); PRINT *, X")
    assert harness.run(text).stdout != harness.run(text).stdout
