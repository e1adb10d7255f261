C     Declarations with ::, attributes, kinds and initial values.
      PROGRAM DECLS
      IMPLICIT REAL(KIND=8) (A-H), CHARACTER(LEN=3) (S), BYTE (Q)
      IMPLICIT INTEGER(2) (K)
      INTEGER, PARAMETER :: WP = 8, N = 3, M = 2*N, ASCII = 1
      REAL(WP), PARAMETER :: THIRD = 1._WP/3, TENTH = .1_4
      CHARACTER(LEN=*), PARAMETER :: TITLE = 'kinds' // '!'
      REAL(KIND=WP), DIMENSION(N) :: U = 2.5, V(0:1) = -1E-1_WP
      COMPLEX(WP) :: Z = (0.1_WP, 2)
      COMPLEX(4) W
      CHARACTER(5) :: WORD = 'ab', SHORT*2 = 'xyz', LIST(2)*1 = 'q'
      CHARACTER(KIND=1) LETTER
      CHARACTER(N, 1) THREE
      CHARACTER(KIND=1, LEN=N + 1) FOUR
      CHARACTER*4, SAVE :: OLD = 'old'
      LOGICAL(1) :: FLAG = .TRUE._4
      INTEGER(2), TARGET :: SMALL = 7_2
      DOUBLE PRECISION, EXTERNAL :: TWICE
      REAL, INTRINSIC :: SQRT
      INTEGER, VOLATILE :: BUSY
      INTEGER :: COUNTER, HALF, TABLE
      CHARACTER(LEN=4) :: ECHO
      BYTE BYTES(2)
      DIMENSION :: TABLE(M)
      EXTERNAL :: COUNTER
      SAVE :: TABLE
      DATA BYTES /-1, 100/
      PRINT *, THIRD, TENTH, TITLE, LEN(TITLE)
      PRINT *, U, V, Z
      PRINT *, WORD, SHORT, LIST, OLD, FLAG, SMALL, BYTES, 1_1, -3_2
      PRINT *, LEN(LETTER), LEN(THREE), LEN(FOUR), LEN(S)
      A = 1
      W = 1
      Q = 5
      K = 6
      BUSY = 4
      PRINT *, A/3, W/3, Q, K, TWICE(THIRD), SQRT(REAL(BUSY))
      DO I = 1, M
         TABLE(I) = COUNTER(I)
      END DO
      PRINT *, TABLE, HALF(9), ECHO('ab')
      CALL SWAP(TABLE(1), TABLE(2), I)
      PRINT *, TABLE(1), TABLE(2), I, 1.5_WP.GT.1._4.AND.2_2.EQ.2
      PRINT *, (0.5_WP, 1._WP), 1_'one', ASCII_"two"
      END

      REAL(8) FUNCTION TWICE(X)
      IMPLICIT NONE (TYPE, EXTERNAL)
      INTEGER, PARAMETER :: WP = 8
      REAL(WP), INTENT(IN) :: X
      TWICE = 2*X
      END

C     An initial value implies SAVE, even here.
      RECURSIVE INTEGER(KIND=4) FUNCTION COUNTER(STEP)
      INTEGER, INTENT(IN) :: STEP
      INTEGER :: TOTAL = 100
      TOTAL = TOTAL + STEP
      COUNTER = TOTAL
      END

      INTEGER PURE FUNCTION HALF(N)
      INTENT(IN) N
      HALF = N/2
      END

      CHARACTER(LEN=*) FUNCTION ECHO(TEXT)
      CHARACTER(*), INTENT(IN) :: TEXT
      ECHO = TEXT // TEXT
      END

      PURE SUBROUTINE SWAP(I, J, OLD)
      INTEGER OLD
      INTENT(IN OUT) :: I, J
      INTENT(OUT) OLD
      OLD = I
      I = J
      J = OLD
      END
C|  0.33333333333333331       0.10000000149011612      kinds!           6|
C|   2.5000000000000000        2.5000000000000000        2.5000000000000000      -0.10000000000000001      -0.10000000000000001                   (0.10000000000000001,2.0000000000000000)|
C| ab   xyqqold  T      7   -1  100    1     -3|
C|           1           3           4           3|
C|  0.33333333333333331                 (0.333333343,0.00000000)    5      6  0.66666666666666663        2.00000000    |
C|         101         103         106         110         115         121           4 abab|
C|         103         101         101 T|
C|              (0.50000000000000000,1.0000000000000000) onetwo|
