C     Cards that are easy to misread. There is no PROGRAM statement.
      INTEGER IF(2), DO, END, CALL, FORMAT(2), GO TO 5, PARAMETER
      REAL*8 D1, H2
      REAL REAL, FUNCTION A(2)
      DIMEN SION WRITE(2), K(3)
      DATA K /4HA!B', 4H"C  , 2HD /
      DO 10 I=1.5                                                       CARD0070
      PRINT *, DO10I                                                    CARD0080
      DO 05 I = 1, 2                                                    CARD0090
    5 IF(I) = I                                                         CARD0100
      IF (IF(1) .EQ. 1) IF(2) = 20
      IF (IF(2) .EQ. 20) THEN = 3
      DO = 1
      END = 2
      CALL = 3
      GO TO 5 = 4
      PARAMETER = 5
      FORMAT(1) = 6
      REAL = 7
      WRITE(1) = 8
      FUNCTION A(1) = 9
      DO 20 E1 = 1, 2
   20 D1 = D1 + E1
      H2 = 1 0 . 2 5 D + 0 1
      PRINT *, IF, DO, END, CALL, GO TO 5, PARAMETER, FORMAT(1)
      PRINT *, THEN, REAL, WRITE(1), FUNCTIONA(1), D 1, H 2
      L O N G = 1 000 000
     !   + 1
C     A comment between continuation cards,

*     and another.
     *   + 20
     0PRINT *, LONG
      PRINT *, 'SHORT
     1CARD'
      PRINT 30, K
 3 0  FORMAT (1X, 3A4, 3H!'", 4HEND , 1H|)
      PRINT 40
   40 FORMAT (6H SHORT, 49H
     +CARD, 1H|)
	M = 1
50	M = M +
	1 2
  60	IF (M .LT. 5) GO TO 50
      PRINT *, M
      E N D
C|   1.50000000    |
C|           1          20           1           2           3           4           5           6|
C|   3.00000000       7.00000000       8.00000000       9.00000000       3.0000000000000000        102.50000000000000     |
C|     1000021|
C| SHORT                                                   CARD|
C| A!B'"C  D   !'"END ||
C| SHORT                                             CARD||
C|           5|
