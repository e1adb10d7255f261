"""Each program has an @ where its first error is, and a part of the message after the |."""

import pytest

from tests import harness

LONG = "x" * 256
CASES = f"""
integer i @end | expected a statement
continue @integer i end | declarations come before
continue end @continue | a function or subroutine after 'end'
stop end integer function f @f = 1 end | at least one parameter
integer i if (i) @1, 1 1 stop end | three labels
if (.true.) @do i = 1, 2 stop enddo end | a simple statement
integer x write x .gt. 1 @.gt. 0 end | cannot be chained
write -@+3 end | use parentheses
write .not. @.not. .true. end | use parentheses
integer i real @i stop end | declared twice
integer list @a(3) stop end | both a list and an array
string list @s stop end | cannot be strings
integer a(@0) stop end | at least one element
integer n, a(@n) stop end | only a parameter
stop end subroutine s(integer a(@n), n) return end | comes before the array
stop end subroutine s(real n, a(@n)) return end | integer parameter
stop end string function @f(integer i) f = "" end | cannot be a string
stop end subroutine s stop end subroutine @s stop end | two subprograms
stop end real function @f(real x) return end | never given a value
common /b/ @i integer i stop end | declared before
integer i common /b/ i /c/ @i stop end | already in the common block b
integer i common /@s/ i stop end subroutine s stop end | both a common block and a subprogram
stop end subroutine s(integer i) common /b/ @i stop end | is a parameter
if (.true.) then integer i common /@b/ i stop endif end | outermost scope
if (.true.) then integer i data @i/1/ stop endif end | outermost scope
data @i/1/ stop end | declared before
integer i data i/@.true./ stop end | cannot be given to integer
integer a(5) data a/*1, @*2/ stop end | only one value
integer a(5) data a/@0*1/ stop end | must be positive
character c data c/@-'a'/ stop end | cannot have a sign
integer list l data l/@1/ stop end | list is 0
string s data s/@"{LONG}"/ stop end | at most 255
string s s = @"{LONG}" end | at most 255
@i = 1 end | not declared
if (.true.) then integer i i = 1 endif write @i end | not declared
integer a(2) write @a end | needs subscripts
integer i write @i(1) end | takes no subscripts
integer a(2) write @a(1, 1) end | number of subscripts
integer a(2) write a(@0) end | count from 1
integer a(2) write a(@-3) end | count from 1
integer a(2) write a(@3.5) end | expected integer
write 1 @+ .true. end | cannot combine
write 'a' @+ 'b' end | cannot combine
write "a" @- "b" end | cannot combine
write 'a' @.eq. "a" end | cannot combine
write .true. @.eq. .true. end | cannot combine
write 1 @.and. 2 end | cannot combine
write 2 @** (1:1) end | cannot combine
write (1:1) @** 2. end | cannot combine
write (1:1) @.lt. (2:2) end | cannot combine
write @((1:1):2) end | cannot combine
integer list a real list b write a @+ b end | cannot combine
write -@'a' end | expected integer
write .not. @1 end | expected logical
write [1, @2.] end | elements of this list are integer
write [@"a"] end | cannot be of type string
write new(@[1]) end | elements of a list cannot
write car(@1) end | takes a list
write length(@1) end | a list or a string
integer i i = @'a' end | cannot be given to integer
complex z z = @1. end | cannot be given to complex
@f(1) = 2 end integer function f(integer i) f = i end | is a function
call @f(1) end integer function f(integer i) f = i end | use it in an expression
write @s(1) end subroutine s(integer i) return end | use call
call @s end subroutine s(integer i) return end | number of arguments
call s(@'a') end subroutine s(integer i) return end | cannot be given to integer
call s(@1) end subroutine s(integer i) i = 2 end | must be a variable
call s(@1) end subroutine s(integer i) call t(i) end subroutine t(integer j) read j end | variable
real x call s(@x) end subroutine s(integer i) i = 2 end | but this is real
integer a(2) call s(@a) end subroutine s(integer b(3)) return end | but this is
1 stop @1 stop end | defined twice
goto @1 if (.true.) then 1 stop endif end | not defined
real x goto @x, (1) 1 stop end | expected integer
if (@1) stop end | expected logical
if (@.true.) 1, 1, 1 1 stop end | expected integer or real
real x do @x = 1, 2 stop enddo end | must be integer
integer i do i = 1, @2. stop enddo end | expected integer
integer i do i = 1, 2 @i = 3 enddo end | cannot be changed
integer i read (@i, i = 1, 2) end | cannot be changed
integer i do i = 1, 2 call s(@i) enddo end subroutine s(integer j) j = 1 end | cannot be changed
integer list l read @l end | cannot be read whole
integer i data i/@1e10/ stop end | does not fit
integer a(20000000) data @a/1/ stop end | limit of 64 MiB
integer @a(600000000) stop end | limit of 1920 MiB
integer i call @i end | not a subroutine
@return end | belongs in a subprogram
""".strip().splitlines()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case[:60])
def test_error(case):
    program, complaint = case.split(" | ")
    first = harness.diagnose(program.replace("@", ""), "t.sf")[0]
    assert first.startswith(f"1:{program.index('@') + 1}: error: ")
    assert complaint in first


ONLY_ERRORS = """
real x if (x .gt. 1) then x = @0.0 endif end | write 0.
if (.true.) then stop @end if end | 'endif' as one word
integer i do i = 1, 2 stop @end do end | 'enddo' as one word
integer i if (.true.) then stop @end | 'endif' for the 'if' of line 1
if (.true.) then stop @elseif (.true.) then stop endif end | write 'else if'
integer i @do 10 i = 1, 3 10 continue end | has no label
@go to 10 10 stop end | as one word
@program p stop end | no heading
@print 1 end | did you mean 'write'?
write 1 @< 2 end | write < as .lt.
stop @integer function f(integer n) f = 1 end | 'end' before the next subprogram
stop end @function f(integer n) f = 1 end | type comes before
integer f write @f(1) end integer function f(integer n) f = 1 end | hides the subprogram
@i = 1 write i i = 2 end | not declared
integer i write (1 + 2 @i = 3 end | expected ')'
""".strip().splitlines()


@pytest.mark.parametrize("case", ONLY_ERRORS, ids=lambda case: case[:60])
def test_one_error_and_no_more(case):
    test_error(case)
    assert len(harness.diagnose(case.split(" | ")[0].replace("@", ""), "t.sf")) == 1


def test_truncating_to_join_a_list_is_a_warning():
    assert harness.diagnose("integer list a write a + [2.5] end", "t.sf") == [
        "1:24: warning: reals are truncated to join this list"
    ]


def test_a_constant_subscript_above_its_bound_is_a_warning():
    assert harness.diagnose("integer a(2) write a(3) end", "t.sf") == [
        "1:22: warning: this subscript of a is above its bound, 2"
    ]


@pytest.mark.parametrize(
    "text",
    ["integer i\ni = )\nwrite i\ngoto ,\nend\n", "integer i\nj = 1\nwrite i\ni = 'a'\nend\n"],
    ids=["syntax", "meaning"],
)
def test_several_errors_at_once(text):
    assert [each.split(":")[0] for each in harness.diagnose(text, "t.sf")] == ["2", "4"]
