C     SELECT CASE on each type, with ranges, and DEFAULT anywhere.
      PROGRAM CASES
      INTEGER NUMBERS(14), CALLS
      INTEGER*1 SMALL
      CHARACTER*6 WORDS(8), LINE*9
      PARAMETER (LIMIT = 1000)
      COMMON CALLS
      DATA NUMBERS /-2147483647, -6, -5, 0, 1, 2, 3, 4, 7, 9, 999,
     +   1000, 2000000000, 2147483647/
      DATA WORDS /'ADD', 'add', 'SUB', ' ', 'MUL', 'MULT', 'N', 'ZZ'/
      DO I = 1, 14
         SELECT CASE (NEXT(NUMBERS(I)))
         CASE (:-6)
            K = 1
         CASE DEFAULT
            K = 0
         CASE (1, 3, 7:8)
            K = 2
         CASE (2)
            K = 3
         CASE (4)
         CASE (6:5)
            K = -1
         CASE (LIMIT:2*LIMIT*LIMIT*LIMIT)
            K = 4
         CASE (2000000001:)
            K = 5
         END SELECT
         WRITE (*, '(I2,$)') K
      END DO
      PRINT *, CALLS
      DO 10 I = 1, 8
         SELECT CASE (WORDS(I))
         CASE ('ADD', 'SUB      ')
            PRINT *, 'SUM'
         CASE ('')
            PRINT *, 'BLANK'
         CASE ('M':'MUL')
            GO TO 5
         CASE ('Z':)
            SELECT CASE (WORDS(I)(1:1) .EQ. 'Z')
            CASE (.FALSE.)
               PRINT *, 'LOWER'
            CASE (.TRUE.)
               CYCLE
            END SELECT
         CASE DEFAULT
            PRINT *, 'OTHER ', WORDS(I)
    5    END SELECT
         PRINT *, I
   10 CONTINUE
      LINE = 'a Z09+MN~'
      DO I = 1, 9
         SELECT CASE (LINE(I:I))
         CASE ('a':'z', 'A':'LL')
            K = 1
         CASE ('0':'9')
            K = 2
         CASE ('+ ', '')
            K = 3
         CASE ('MM':'Z')
            K = 4
         CASE ('~~')
            K = 5
         CASE DEFAULT
            K = 0
         END SELECT
         WRITE (*, '(I2,$)') K
      END DO
      SMALL = -3
      SELECT CASE (SMALL)
      CASE (-3)
         PRINT *, 'SMALL'
      END SELECT
      SELECT CASE (K)
      END SELECT
      CASE = 2
      SELECT CASE = 3
      ERROR STOP = 4
      BLOCK = 5
      PRINT *, CALLS, CASE, SELECT CASE, ERROR STOP, BLOCK
      END

      FUNCTION NEXT(N)
      INTEGER CALLS
      COMMON CALLS
      CALLS = CALLS + 1
      NEXT = N
      END
C| 1 1 0 0 2 3 2 2 2 0 0 4 4 5          14|
C| SUM|
C|           1|
C| LOWER|
C|           2|
C| SUM|
C|           3|
C| BLANK|
C|           4|
C|           5|
C| OTHER MULT  |
C|           6|
C| OTHER N     |
C|           7|
C| 1 3 4 2 2 3 0 4 0 SMALL|
C|          14   2.00000000       3.00000000       4.00000000       5.00000000    |
