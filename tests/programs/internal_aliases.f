C! The standard forbids these overlaps, so gfortran may print anything.
C     An internal procedure reaches a variable by two names.
      INTEGER A(3)
      DATA A /1, 2, 3/
      CALL HOST(A, 2)
      END

      SUBROUTINE HOST(A, K)
      INTEGER A(3)
      CALL BUMP(A(K))
      CALL VISIT(A, GROW)
      CONTAINS
      SUBROUTINE BUMP(M)
      DO I = 1, 3
         M = M + A(2)
      END DO
      PRINT *, M
      END SUBROUTINE
      SUBROUTINE GROW
      A(1) = A(1) * 10
      END SUBROUTINE
      END

      SUBROUTINE VISIT(B, S)
      INTEGER B(3)
      DO I = 1, 3
         B(1) = B(1) + 1
         CALL S
      END DO
      PRINT *, B(1)
      END
C|          16|
C|        2110|
