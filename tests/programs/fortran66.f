C     Hollerith data, formats in arrays, and the extended range of a DO.
      DIMENSION NAME(3), FORM(4), LINE(5), A(2, 3), B(6)
      DOUBLE PRECISION TITLE
      INTEGER FORM
      EQUIVALENCE (A(1, 1), B(1))
      DATA NAME /4HJACK, 4H AND, 2H J/, TITLE /8HEIGHT CH/, STAR /1H*/
      DATA FORM /4H(1X,, 4H2HN=, 4H,I3), 1H /, KOMMA /1H,/
      WRITE (6, 1) NAME, TITLE, STAR
    1 FORMAT (7H NAMES , 3A4, 1X, A8, A1, 9H IT'S (!))
      WRITE (6, FORM) 42
      FORM(2) = 4H2HM=
      CALL LAYOUT(FORM, 43)
      CALL LAYOUT(11H(4H TO ,I2), 44)
      CALL SAY(10HHELLO, YOU, 3)
      READ (5, 2) LINE
    2 FORMAT (5A1)
      DO 10 I = 1, 5
         IF (LINE(I) .EQ. KOMMA) LINE(I) = 1H;
   10 CONTINUE
      WRITE (6, 2) LINE
      READ (5, 3) FORM
    3 FORMAT (4A4)
      WRITE (6, FORM) 1.5, 2
      K = 0
      DO 30 I = 1, 3
      DO 30 J = 1, 2
         IF (J .EQ. 2) GO TO 50
   20    K = K + 1
   30 A(J, I) = K
      CALL TOTAL(B, 6, SUM)
      PRINT 4, B, SUM
    4 FORMAT (7F6.0)
      STOP
   50 K = K + 10
      GO TO 20
      END
      SUBROUTINE LAYOUT(FORM, N)
      INTEGER FORM(4)
      WRITE (6, FORM) N
      RETURN
      END
      SUBROUTINE SAY(WORDS, N)
      INTEGER WORDS(1)
      WRITE (6, 1) (WORDS(I), I = 1, 2), WORDS(N)
    1 FORMAT (1H , 2A4, A2)
      RETURN
      END
      SUBROUTINE TOTAL(X, N, SUM)
      DIMENSION X(1)
      SUM = 0.
      DO 10 I = 1, N
   10 SUM = SUM + X(I)
      RETURN
      END
C<A,B,C
C<(F5.2,3H OF,I2)
C| NAMES JACK AND J   EIGHT CH* IT'S (!)|
C| N= 42|
C| M= 43|
C| TO 44|
C| HELLO, YOU|
C|A;B;C|
C| 1.50 OF 2|
C|    1.   12.   13.   24.   25.   36.  111.|
