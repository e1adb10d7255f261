C     An array is passed together with one of its own elements.
      PROGRAM OWN
      INTEGER A(4), B(3, 2)
      DATA A /2, 3, 4, 5/, B /1, 2, 3, 4, 5, 6/
      CALL SCALE(A, A(2), 4)
      PRINT *, A
      DO 10 J = 1, 2
   10 CALL RELAY(B(1, J), B(J, J), 3)
      PRINT *, B
      CALL SPREAD(A, A(2), 3)
      PRINT *, A
      CALL TOTAL(A, A(3), 4)
      PRINT *, A
      END

      SUBROUTINE RELAY(IX, IS, N)
      CALL SCALE(IX, IS, N)
      END

      SUBROUTINE SCALE(IX, IS, N)
      DIMENSION IX(N)
      DO 10 I = 1, N
   10 IX(I) = IX(I)*IS
      END

      SUBROUTINE SPREAD(IX, IY, N)
      DIMENSION IX(N), IY(N)
      DO 10 I = 1, N
   10 IY(I) = IX(I) + 1
      END

      SUBROUTINE TOTAL(IX, IS, N)
      DIMENSION IX(N)
      DO 10 I = 1, N
   10 IS = IS + IX(I)
      END
C|           6           9          36          45|
C|           1           2           3          20          25         150|
C|           6           7           8           9|
C|           6           7          51           9|
