C     Named array constants, and initial values from constructors.
      PROGRAM TABLES
      INTEGER, PARAMETER :: PRIMES(4) = (/ 2, 3, 5, 7 /)
      INTEGER, PARAMETER :: LAST = PRIMES(4), ODD(0:*) = PRIMES(2:) * 3
      REAL, PARAMETER :: ONES(2) = 1, GRID(2, 2) = RESHAPE(PRIMES,[2,2])
      CHARACTER(*), PARAMETER :: DAYS(2) = ['Mon', 'Tue']
      CHARACTER(2), PARAMETER :: INITIALS = DAYS(2)(1:2)
      DOUBLE PRECISION HALVES(3)
      PARAMETER (HALVES = [(I/2D0, I = 1, 3)])
      INTEGER :: SQUARES(PRIMES(2)) = [(PRIMES(I)**2, I = 1, 3)]
      CHARACTER(4), DIMENSION(2) :: NAMES = (/ 'ab', 'cd' /)
      COMPLEX :: Z(2) = [1, 2]
      LOGICAL :: BIG(4) = PRIMES .GT. 3
      DATA K /LAST/
      PRINT *, PRIMES, LAST, ODD, ODD(0), K
      PRINT *, ONES, GRID(2, :), HALVES
      PRINT *, DAYS, INITIALS, NAMES, SQUARES, BIG
      PRINT *, Z
      DO I = 1, 2
         PRINT *, DAYS(I), DAYS(I)(I:), PRIMES(I + 1), GRID(I, I)
         CALL SHOW(PRIMES, I)
      END DO
      END

      RECURSIVE SUBROUTINE SHOW(LIST, I)
      INTEGER, PARAMETER :: SIGNS(2) = [-1, 1]
      INTEGER :: LIST(4), SEEN(2) = [10, 20]
      SEEN(I) = SEEN(I) + LIST(I)
      PRINT *, SEEN, SIGNS(I)*SUM(LIST)
      END
C|           2           3           5           7           7           9          15          21           9           7|
C|   1.00000000       1.00000000       3.00000000       7.00000000      0.50000000000000000        1.0000000000000000        1.5000000000000000     |
C| MonTueTuab  cd             4           9          25 F F T T|
C|             (1.00000000,0.00000000)             (2.00000000,0.00000000)|
C| MonMon           3   2.00000000    |
C|          12          20         -17|
C| Tueue           5   7.00000000    |
C|          12          23          17|
