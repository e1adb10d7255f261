      INTEGER A(4,3)
      COMMON J
      DATA A /12*1/
      DO 10 J = 1, 3
   10 CALL TOP(A, J)
      PRINT *, A
      END
      SUBROUTINE TOP(A, J)
      INTEGER A(4,3)
      CALL ADD(A(1,J), A(1,J))
      END
      SUBROUTINE ADD(X, Y)
      INTEGER X(4), Y
      DO 10 I = 1, 4
   10 X(I) = X(I) + Y
      END
C|           2           3           3           3           2           3           3           3           2           3           3           3|
