C     Floating-point arithmetic: the product of two 400 by 400 matrices
C     in double precision, three times.
      PROGRAM PRODCT
      PARAMETER (N = 400, NTIMES = 3)
      DOUBLE PRECISION A(N,N), B(N,N), C(N,N), TOTAL
      DO 30 K = 1, NTIMES
         DO 10 J = 1, N
         DO 10 I = 1, N
            A(I,J) = MOD(I + K*J, 17)/8D0
   10    B(I,J) = MOD(K*I + J, 13)/4D0
         CALL MULTIP(A, B, C, N)
         TOTAL = 0
         DO 20 J = 1, N
         DO 20 I = 1, N
   20    TOTAL = TOTAL + C(I,J)
   30 PRINT '(I3,2F20.5)', K, C(N,N), TOTAL
      END

      SUBROUTINE MULTIP(A, B, C, N)
      DOUBLE PRECISION A(N,N), B(N,N), C(N,N)
      DO 20 J = 1, N
         DO 10 I = 1, N
   10    C(I,J) = 0
         DO 20 K = 1, N
         DO 20 I = 1, N
   20 C(I,J) = C(I,J) + A(I,K)*B(K,J)
      END
