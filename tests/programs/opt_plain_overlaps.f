C     One variable by two names, in ways that the optimiser must see.
      INTEGER A(3,2), P, Q(4), R(2)
      COMMON /C/ P(4)
      EQUIVALENCE (Q(3), R)
      EXTERNAL ADD
      DATA A /6*1/, Q /4*1/
C     The subscript is a function's value.
      CALL ADD(3, A(1,NEXT(1)), A(1,NEXT(1)))
C     The callee has another layout of the block.
      P(3) = 1
      CALL BUMP(4, P)
C     A dummy is passed on beside the variable that it stands for.
      P(1) = 2
      CALL BESIDE(P)
C     An element of the array has a name of its own.
      CALL ADD(4, Q, R)
      CALL RELAY(ADD, A)
      PRINT *, A, P, Q
      END
      FUNCTION NEXT(I)
      NEXT = I + 1
      END
      SUBROUTINE ADD(N, X, Y)
      INTEGER X(N), Y
      DO 10 I = 1, N
   10 X(I) = X(I) + Y
      END
      SUBROUTINE BUMP(N, X)
      INTEGER X(N)
      COMMON /C/ I1, I2, I3, I4
      DO 10 I = 1, N
   10 X(I) = X(I) + I3
      END
      SUBROUTINE BESIDE(X)
      INTEGER X(4), P
      COMMON /C/ P(4)
      CALL ADD(4, X, P)
      END
      SUBROUTINE RELAY(S, A)
      INTEGER A(3)
      CALL S(3, A, A)
      END
C|           2           3           3           2           3           3           4           5           6           6           2           2           2           3|
