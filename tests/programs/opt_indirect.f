C     Procedures that become known at their indirect calls, which do
C     not fit them.
      PROGRAM INDIR
      EXTERNAL TWO, ONE, VALUE
      CALL FEWER(TWO)
      CALL MORE(ONE)
      CALL IGNORE(VALUE)
      END

      SUBROUTINE FEWER(P)
      CALL P(1)
      END

      SUBROUTINE MORE(P)
      CALL P(2, 3)
      END

      SUBROUTINE IGNORE(P)
      CALL P(4)
      END

      SUBROUTINE TWO(I, J)
      IF (I .GT. 1) PRINT *, J
      PRINT *, I
      END

      SUBROUTINE ONE(I)
      PRINT *, I
      END

      FUNCTION VALUE(I)
      PRINT *, I
      VALUE = I
      END
C|           1|
C|           2|
C|           4|
