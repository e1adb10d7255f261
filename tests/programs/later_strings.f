C     Fortran 90's functions of strings, whose lengths vary and nest.
      PROGRAM TEXTS
      CHARACTER*(*) RULE, BARE
      PARAMETER (RULE = REPEAT('-=', 3), BARE = TRIM(ADJUSTL('  ab  ')))
      PARAMETER (N = LEN(TRIM('abc  ')) + SCAN('a,b,c', ',', .TRUE.)
     +   + VERIFY('  x', ' ') + INDEX('abab', 'ab', BACK=.TRUE.))
      CHARACTER*10 A, B, LIST(2), FRAMED*14
      LOGICAL BACK
      FRAMED(A) = '<'//TRIM(ADJUSTL(A))//'>'
      DATA LIST /'  one', ' two'/
      PRINT *, RULE, '|', BARE, '|', N, ADJUSTR('z  ')
      A = '  hi you'
      B = ' '
      PRINT *, TRIM(A), '|', TRIM(B), '|', LEN(TRIM(B)), FRAMED(A)
      PRINT *, ADJUSTL(A), '|', ADJUSTR(A), '|', ADJUSTL(B), '|'
      PRINT *, ADJUSTL(LIST), '|', ADJUSTR(LIST(:)(1:7)), LEN_TRIM(LIST)
      DO 10 I = 0, 3
         PRINT *, REPEAT(TRIM(ADJUSTL(A(I + 3:)))//'.', I), '|'
   10 CONTINUE
      DO 20 I = 0, 1
         BACK = I .EQ. 1
         PRINT *, INDEX(A, ' ', BACK), INDEX(A, '', BACK=BACK),
     +      INDEX(A, 'yx', BACK), INDEX('a', A, BACK)
         PRINT *, SCAN(A, 'uih', BACK), SCAN(A, '', BACK),
     +      VERIFY(A, ' h', BACK=BACK), VERIFY(B, ' ', BACK, KIND=2)
   20 CONTINUE
      A = ADJUSTR(A)
      PRINT *, A, TRIM(A) .EQ. A, SCAN(LIST, SET='ot')
      A = ADJUSTL(A)
      A = TRIM(A)//'!'
      CALL CHANGE(TRIM(A), A)
      WRITE (B, '(A, I2)') TRIM(A), 7
      PRINT *, B
      END

      SUBROUTINE CHANGE(OLD, NEW)
      CHARACTER*(*) OLD, NEW
      NEW = 'new'
      PRINT *, OLD, LEN(OLD), ADJUSTR(NEW), REPEAT(OLD, 2)
      END
C| -=-=-=|ab|          13   z|
C|   hi you||           0 <hi you>      |
C| hi you    |    hi you|          ||
C| one       two       |    one    two           5           4|
C| ||
C| i you.||
C| you.you.||
C| you.you.you.||
C|           1           1           0           0|
C|           3           0           4      0|
C|          10          11           0           0|
C|           8           0           8      0|
C|     hi you T           3           2|
C| hi you!           7        newhi you!hi you!|
C| new 7     |
