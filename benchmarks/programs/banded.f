C     Banded linear algebra: Cholesky's method on a plate's equations,
C     with short inner products, in arrays carved from one work space.
      PROGRAM BANDED
      DOUBLE PRECISION WORK(16000)
      DO 10 M = 8, 24, 2
         N = M*M
   10 CALL PLATE(N, M, WORK, WORK(N*(M + 1) + 1))
      END

      SUBROUTINE PLATE(N, M, BAND, X)
      DOUBLE PRECISION BAND(M+1,N), X(N), DOT
      DO 30 LOAD = 1, 2
         DO 20 J = 1, N
            DO 10 I = 1, M
   10       BAND(I,J) = 0
            BAND(M+1,J) = 4
            IF (MOD(J - 1, M) .NE. 0) BAND(M,J) = -1
            IF (J .GT. M) BAND(1,J) = -1
   20    X(J) = LOAD
         CALL CHOLES(BAND, M + 1, N, M)
         CALL SUBST(BAND, M + 1, N, M, X)
   30 PRINT '(I5,F20.10)', N, SQRT(DOT(N, X, X))
      END

      SUBROUTINE CHOLES(BAND, LD, N, M)
      DOUBLE PRECISION BAND(LD,*), S, T, DOT
      DO 20 J = 1, N
         S = 0
         K0 = MAX(M + 2 - J, 1)
         DO 10 K = K0, M
            JK = J - M - 1 + K
            T = BAND(K,J) - DOT(K - K0, BAND(M+1-K+K0,JK), BAND(K0,J))
            T = T/BAND(M+1,JK)
            BAND(K,J) = T
   10    S = S + T*T
   20 BAND(M+1,J) = SQRT(BAND(M+1,J) - S)
      END

      SUBROUTINE SUBST(BAND, LD, N, M, X)
      DOUBLE PRECISION BAND(LD,*), X(*), DOT
      DO 10 K = 1, N
         L = MIN(K - 1, M)
   10 X(K) = (X(K) - DOT(L, BAND(M+1-L,K), X(K-L)))/BAND(M+1,K)
      DO 20 K = N, 1, -1
         X(K) = X(K)/BAND(M+1,K)
         DO 20 I = 1, MIN(K - 1, M)
   20 X(K-I) = X(K-I) - X(K)*BAND(M+1-I,K)
      END

      DOUBLE PRECISION FUNCTION DOT(N, X, Y)
      DOUBLE PRECISION X(*), Y(*)
      DOT = 0
      DO 10 I = 1, N
   10 DOT = DOT + X(I)*Y(I)
      END
