C     Dense linear algebra through small subroutines: Gaussian
C     elimination with partial pivoting, by columns.
      PROGRAM DENSE
      PARAMETER (LDA = 121)
      DOUBLE PRECISION A(LDA,LDA), B(LDA), WORST
      INTEGER PIVOT(LDA)
      DO 40 N = 100, 120, 10
         ISEED = N
         DO 10 I = 1, N
   10    B(I) = 0
         DO 20 J = 1, N
         DO 20 I = 1, N
            ISEED = MOD(ISEED*1103 + 77, 32749)
            A(I,J) = ISEED/16384D0 - 1
   20    B(I) = B(I) + A(I,J)
         CALL FACTOR(A, LDA, N, PIVOT)
         CALL SOLVE(A, LDA, N, PIVOT, B)
         WORST = 0
         DO 30 I = 1, N
   30    WORST = MAX(WORST, ABS(B(I) - 1))
   40 PRINT '(I5,1PD12.3)', N, WORST
      END

      SUBROUTINE FACTOR(A, LDA, N, PIVOT)
      DOUBLE PRECISION A(LDA,*), T
      INTEGER PIVOT(*)
      DO 20 K = 1, N - 1
         L = LARGST(N - K + 1, A(K,K), 1) + K - 1
         PIVOT(K) = L
         T = A(L,K)
         A(L,K) = A(K,K)
         A(K,K) = T
         CALL SCALE(N - K, -1/T, A(K+1,K), 1)
         DO 10 J = K + 1, N
            T = A(L,J)
            A(L,J) = A(K,J)
            A(K,J) = T
            CALL ADDMUL(N - K, T, A(K+1,K), 1, A(K+1,J), 1)
   10    CONTINUE
   20 CONTINUE
      END

      SUBROUTINE SOLVE(A, LDA, N, PIVOT, B)
      DOUBLE PRECISION A(LDA,*), B(*), T
      INTEGER PIVOT(*)
      DO 10 K = 1, N - 1
         T = B(PIVOT(K))
         B(PIVOT(K)) = B(K)
         B(K) = T
   10 CALL ADDMUL(N - K, T, A(K+1,K), 1, B(K+1), 1)
      DO 20 K = N, 1, -1
         B(K) = B(K)/A(K,K)
   20 CALL ADDMUL(K - 1, -B(K), A(1,K), 1, B, 1)
      END

      SUBROUTINE ADDMUL(N, A, X, INCX, Y, INCY)
      DOUBLE PRECISION A, X(*), Y(*)
      IF (N .LE. 0 .OR. A .EQ. 0) RETURN
      IX = 1
      IY = 1
      DO 10 I = 1, N
         Y(IY) = Y(IY) + A*X(IX)
         IX = IX + INCX
         IY = IY + INCY
   10 CONTINUE
      END

      SUBROUTINE SCALE(N, A, X, INCX)
      DOUBLE PRECISION A, X(*)
      DO 10 I = 1, N*INCX, INCX
   10 X(I) = A*X(I)
      END

      FUNCTION LARGST(N, X, INCX)
      DOUBLE PRECISION X(INCX,*), BEST
      LARGST = 1
      BEST = ABS(X(1,1))
      DO 10 I = 2, N
         IF (ABS(X(1,I)) .LE. BEST) GO TO 10
         LARGST = I
         BEST = ABS(X(1,I))
   10 CONTINUE
      END
