C! gfortran refuses these old forms, pads COMMON, and prefers its own
C! intrinsic procedures to the program's.
      PROGRAM OLD
      DOUBLE PRECISION D, E(2), F, G
      INTEGER WORDS(7), PAIR(3), FORM(4)
      COMMON /ODD/ I, D, E
      EQUIVALENCE (WORDS, I), (PAIR(1), F), (PAIR(2), G)
      EXTERNAL SQRT
      DATA FORM /13H(5H LONG, I3)/, ONE /Z'3F800000'/
      DATA LEAST /-2147483648/, LETTER /'AB'/
C     1.5 is 3FF80000 00000000, and the low word comes first.
      D = 1.5D0
      E(1) = D*2
      E(2) = E(1) + D
      PRINT '(3Z9.8)', WORDS(2), WORDS(3), WORDS(5)
      CALL DOUBLE(D)
      CALL DOUBLE(E(2))
      PRINT '(3F5.1)', D, E
      READ (*, *) E, D
      PRINT '(3F5.1)', D, E
      F = 1.5D0
      G = F + 1
      PRINT '(Z9.8, F5.1)', PAIR(3), G
      PRINT '(2F5.1, 2I3)', DFLOAT(2), SECOND(), IAND(5, 1), LEN_TRIM(3)
      CALL EXIT(9)
      CALL LAYOUT(FORM)
      PRINT '(2F5.1, I12)', APPLY(SQRT, 9.), ONE, LEAST
      WRITE (6, '(3I3)') (1, 2, 3)
      WRITE (6, '(2F4.1, A3)') (E), (LETTER)
      CALL LEAVE(&10)
      PRINT *, 'NOT REACHED'
   10 END

      SUBROUTINE DOUBLE(D)
      DOUBLE PRECISION D
      D = 2*D
      END

      SUBROUTINE LAYOUT(FORM)
      INTEGER FORM(1)
      WRITE (6, FORM) 7
      END

      FUNCTION APPLY(F, X)
      APPLY = F(X)
      END

      SUBROUTINE LEAVE(*)
      RETURN 1
      END

      FUNCTION DFLOAT(I)
      DFLOAT = -I
      END

      FUNCTION SECOND()
      SECOND = 2
      END

      FUNCTION IAND(I, J)
      IAND = I + J
      END

      FUNCTION LEN_TRIM(I)
      LEN_TRIM = 2*I
      END

      SUBROUTINE EXIT(I)
      PRINT '(A, I2)', 'EXIT', I
      END
C<1 2 4
C| 00000000 3FF80000 40080000|
C|  3.0  3.0  9.0|
C|  4.0  1.0  2.0|
C| 40040000  2.5|
C| -2.0  2.0  6  6|
C|EXIT 9|
C| LONG  7|
C|  3.0  1.0 -2147483648|
C|  1  2  3|
C| 1.0 2.0AB |
