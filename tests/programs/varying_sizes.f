C     Lengths of functions, and sizes from functions and sections.
      INTERFACE
         CHARACTER(LEN=2*N) FUNCTION TWICE(C, N)
         CHARACTER C
         END FUNCTION
      END INTERFACE
      CHARACTER*8 S, NAMES(2)
      INTEGER K(2, 2)
      DATA S /'ab'/, NAMES /'c', 'de'/, K /1, 2, 3, 4/
      PRINT *, MARKED(S), MARKED(TRIM(S)), LEN(MARKED('abc')), '|'
      PRINT *, MARKED(MARKED(TWICE('-', 2))), TWICE('-', -1), STAIRS(3)
      NAMES = MARKED(TRIM(NAMES(2)))//NAMES
      SELECT CASE (MARKED(S(1:2)))
      CASE ('<ab>')
         PRINT *, NAMES
      END SELECT
C     Each turn would lose 200 KB if the caller released nothing.
      DO I = 1, 20000
         IF (LEN(TWICE('+', 100000)) .EQ. 0) PRINT *, 'EMPTY'
      END DO
      CALL SIZES(K, 2)
      CALL EMPTY
      CONTAINS
      FUNCTION MARKED(T)
      CHARACTER(*) T
      CHARACTER(LEN(T) + 2) MARKED, COPY
      COPY = '<'//T//'>'
      MARKED = COPY
      END FUNCTION
      RECURSIVE FUNCTION STAIRS(N) RESULT(R)
      CHARACTER(N*(N + 1)/2) R
      IF (N .GT. 0) R = STAIRS(N - 1)//REPEAT(CHAR(48 + N), N)
      END FUNCTION
      END

      CHARACTER(LEN=2*N) FUNCTION TWICE(C, N)
      CHARACTER C
      IF (N .LT. 100) TWICE = REPEAT(C, LEN(TWICE))
      END

      SUBROUTINE SIZES(K, N)
      INTERFACE
         PURE INTEGER FUNCTION NEEDED(N)
         INTENT(IN) N
         END FUNCTION
      END INTERFACE
      INTEGER K(N, N)
      REAL A(NEEDED(N)), B(SIZE(A(2:))), C(SUM(K)), D(MAXVAL(K(:, 1)))
      REAL E(SUM([(I, I = 1, N)]))
      CHARACTER(NEEDED(N + 1)) T
      A = 1
      PRINT *, SUM(A), SIZE(B), SIZE(C), SIZE(D), SIZE(E), LEN(T)
      END

      PURE INTEGER FUNCTION NEEDED(N)
      INTENT(IN) N
      NEEDED = N*N
      END

      SUBROUTINE EMPTY
      CHARACTER(0) :: Z = 'a', Y(2), W(2), NONE
      CHARACTER(*), PARAMETER :: E = ''
      CHARACTER V*(-1), U*(LEN(E)), LINE*2
      DATA Y /'x', 'y'/, LINE /'12'/
      Z = 'abc'
      W = Y//Z
      WRITE (LINE, '(A, I2)') V, 7
      PRINT *, '[', Z, Y, W, NONE(), ']', LEN(U), LEN(V), Z .EQ. ' '
      PRINT *, LINE
      END

      CHARACTER(0) FUNCTION NONE()
      NONE = 'x'
      END
C| <ab      ><ab>           5 ||
C| <<---->>122333|
C| <de>c   <de>de  |
C|   4.00000000               3          10           2           3           9|
C| []           0           0 T|
C|  7|
