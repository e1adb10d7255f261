C     Array expressions, in every place that takes them.
      PROGRAM ARRAYS
      REAL A(6), B(0:5), M(3,4), Z, P(2,2)
      DOUBLE PRECISION D(3)
      COMPLEX C(3)
      INTEGER K(6), IDX(3), T(2,3), E(4), F(4)
      INTEGER*2 H(3)
      LOGICAL L(6)
      CHARACTER*4 S(3), LINE*24
      EQUIVALENCE (E(2), F(1))
      COMMON /PAIR/ U(3), V(3)
      SQUARES(X) = SUM(A*X)
      A = 1
      B = (/ (I*I, I = 1, 6) /)
      A(2:6:2) = B(5:3:-1) + 0.5
      PRINT '(6F6.1)', A, B(::2), -B(4:), SQUARES(2.0)
      K = [1, 2, 3, 4, 5, 6]
      K(2:) = K(:5)
      K = K(6:1:-1)*10 + K
      IDX = (/ 3, 1, 2 /)
      K(IDX) = K(1:3)
      IDX(IDX) = IDX + 3
      PRINT '(9I4)', K, IDX, K(IDX)
      M = RESHAPE([(I, I = 1, 12)], [3, 4])
      M(1,:) = M(1,:) - M(1,1)*M(3,:)
      M(:,2:3) = M(:,3:2:-1)
      PRINT '(4F6.1)', TRANSPOSE(M)
      P = M(1:2,1:2)
      P = MATMUL(P, TRANSPOSE(P))
      PRINT '(4F7.1)', P, MATMUL(A(1:3), M), MATMUL(M, A(1:4))
      E = [1, 2, 3, 4]
      F = E
      PRINT '(4I3)', F
C     Every type, and elemental functions.
      D = SQRT(DBLE(K(4:6))) + 1
      C = CMPLX(A(1:3), 2.0)*(0.0, 1.0)
      H = MOD(K(1:3), 7)
      L = A .GT. 2 .AND. .NOT. K .EQ. 55
      PRINT '(3F9.5/6F6.1/3I3,6L2)', D, C, H, L
      PRINT '(6F6.1)', MAX(A, B, 20.0), DOT_PRODUCT(C, C), SUM(C)
      S = ['ABCD', 'EFGH', 'IJKL']
      S(:)(2:3) = S(3:1:-1)(1:2)
      S(2:3)(1:2) = S(2)(2:3)
      PRINT '(3A6,3I2,3L2)', S//'.', INDEX(S, 'F'), S .GT. 'B'
      CALL NAMES(S, 3)
C     Reductions.
      T = RESHAPE([4, -1, 9, 9, 0, 2], [2, 3])
      PRINT '(12I4)', SUM(T), SUM(T, 1), SUM(T, DIM=2), SUM(T, T .GT. 3)
      PRINT '(12I4)', MAXLOC(T), MINLOC(T, 2), MAXVAL(T, 1, T .NE. 0
     &   ), PRODUCT(T, MASK=T .NE. 0), COUNT(T .GT. 0, 2)
      DO 10 J = 1, 2
   10 PRINT '(12I4)', MINVAL(T, J), SUM(T, .FALSE.)
      N = 0
      Z = 0
      PRINT *, SUM(A(1:N)), PRODUCT(K(1:N)), MAXVAL(A(1:N)),
     &   MINVAL(K(1:N)), MAXVAL(H(1:N)), MAXLOC(A(1:N)), ANY(L(1:N)),
     &   ALL(L(1:N))
      A = Z/Z
      PRINT *, MAXVAL(A), MAXLOC(A), MINLOC(A, MASK=K .LT. 30)
      A(3:4) = -1/Z
      PRINT *, MAXVAL(A), MINVAL(A), MAXLOC(A), MINLOC(A)
      DO WHILE (ANY(K .GT. 9))
         IF (ALL(K .GT. 9)) THEN
            K = K/2
         ELSE IF (COUNT(K .GT. 9) .GT. 2) THEN
            K = K - 3
         ELSE
            IF (MAXVAL(K) .GT. 0) K(MAXLOC(K)) = 0
         END IF
      END DO
      DO 20 J = 1, 3
   20 K(J:J+1) = K(J:J+1) + J
      PRINT '(6I4)', K
C     A scalar is evaluated once, and a constructor's loop has its own variable.
      I = 7
      K = K*0 + NEXT()
      N = NEXT()
      PRINT '(20I3)', K, [(K(1:I), (I*J, J = 1, I), I = 1, N)], I
      PRINT '(3F5.1)', [REAL :: 1, 2.5D0, N]
C     Input, and arguments.
      LINE = '3 10 20 30 40 50'
      READ (LINE, *) N, K(1:2*N:2), M(2,1:2)
      PRINT '(6I4,2F6.1)', K, M(2,:2)
      CALL TWICE(M(2,:), 4)
      CALL TWICE(M(:,3:4), 6)
      CALL TWICE(M(3:1:-2,1), 2)
      CALL TWICE(M(4:3,1), 0)
      PRINT '(12F6.1)', M, TOTAL(M(1,:) + 1, 4), TOTAL(B(IDX - 1), 3)
      U = 1
      V = 2
      CALL TWICE(V(2:), 2)
      PRINT '(6F4.1)', U, V
      CALL SHIFT(M, 3, 2)
      PRINT '(12F6.1)', M
      END

      FUNCTION NEXT()
      DATA N /0/
      N = N + 1
      NEXT = N
      END

      SUBROUTINE TWICE(X, N)
      REAL X(N)
      X = 2*X
      END

      FUNCTION TOTAL(X, N)
      REAL X(*)
      TOTAL = SUM(X(:N))
      END

C     An assumed size.
      SUBROUTINE SHIFT(X, LD, N)
      REAL X(LD,*)
      X(:,2:N+1) = X(:,1:N)
      END

      SUBROUTINE NAMES(S, N)
      CHARACTER*(*) S(N)
      S = S(N:1:-1)(2:)//S
      CALL SHOW(S(1:N:2), 2)
      PRINT *, S//'!'
      CALL SHOW([S(2), S(1:2)], 3)
      END

      SUBROUTINE SHOW(S, N)
      CHARACTER*(*) S(N)
      PRINT '(I2,3(1X,A))', LEN(S(1)), S
      END
C|   1.0  36.5   1.0  25.5   1.0  16.5|
C|   1.0   9.0  25.0 -25.0 -36.0 163.0|
C|  41  32  51  23  14  15   4   5   6|
C|  23  14  15|
C|  -2.0  -2.0  -2.0  -2.0|
C|   2.0   8.0   5.0  11.0|
C|   3.0   9.0   6.0  12.0|
C|    8.0  -20.0  -20.0   68.0|
C|   74.0  299.0  186.5  411.5|
C| -128.0  579.5  643.5|
C|  1  2  3  4|
C|  5.79583  4.74166  4.87298|
C|  -2.0   1.0  -2.0  36.5  -2.0   1.0|
C|  6  4  2 F T F T F T|
C|  20.0  36.5  20.0  25.5  25.0  36.0|
C|1346.2   0.0  -6.0  38.5|
C| AIJD. EFFH. EFBL. 0 2 2 F T T|
C| 4 FBLA IJDE|
C| FBLA!FFHE!IJDE!|
C| 4 FFHE FBLA FFHE|
C|  23   3  18   2  13  10  22|
C|   1   2   3   1   4   9   2-648   2   2|
C|  -1   9   0   0|
C|   0  -1   0|
C|   0.00000000               1  -3.40282347E+38  2147483647 -32768           0 F T|
C|              NaN           1           4|
C|        -Infinity        -Infinity           3           3|
C|   1  10   5   5  -2  -2|
C|  1  1  1  1  1  1  1  1  1  1  2  4  7|
C|  1.0  2.5  2.0|
C|  10   1  20   1  30   1  40.0  50.0|
C|  -4.0  80.0   6.0  -2.0 100.0   9.0  -4.0  20.0  12.0  -4.0  44.0  24.0|
C| -10.0  77.0|
C| 1.0 1.0 1.0 2.0 4.0 4.0|
C|  -4.0  80.0   6.0  -4.0  80.0   6.0  -2.0 100.0   9.0  -4.0  44.0  24.0|
