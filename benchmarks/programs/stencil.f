C     Stencils: Jacobi sweeps in two dimensions, and over-relaxation
C     in three.
      PROGRAM STENCL
      PARAMETER (N = 66, M = 20)
      REAL U(N,N), V(N,N)
      DOUBLE PRECISION W(M,M,M), CHANGE
      PARAMETER (NN = N*N, MMM = M*M*M)
      DATA U, V, W /NN*0.0, NN*0.0, MMM*0D0/
      DO 10 I = 1, N
         U(I,1) = 1
   10 V(I,1) = 1
      DO 20 K = 1, 40
         CALL JACOBI(U, V, N)
   20 CALL JACOBI(V, U, N)
      DO 30 J = 1, M
      DO 30 I = 1, M
   30 W(I,J,1) = I + J
      DO 40 K = 1, 30
   40 CALL RELAX(W, M, M, M, 1.5D0, CHANGE)
      PRINT '(2F14.7,1PD14.5)', U(N/2,5), W(9,9,9), CHANGE
      END

      SUBROUTINE JACOBI(OLD, NEW, N)
      REAL OLD(N,N), NEW(N,N)
      DO 10 J = 2, N - 1
      DO 10 I = 2, N - 1
   10 NEW(I,J) = (OLD(I-1,J) + OLD(I+1,J) + OLD(I,J-1) + OLD(I,J+1))/4
      END

      SUBROUTINE RELAX(W, NX, NY, NZ, OMEGA, CHANGE)
      DOUBLE PRECISION W(NX,NY,NZ), OMEGA, CHANGE, R
      CHANGE = 0
      DO 10 K = 2, NZ - 1
      DO 10 J = 2, NY - 1
      DO 10 I = 2, NX - 1
         R = (W(I-1,J,K) + W(I+1,J,K) + W(I,J-1,K) + W(I,J+1,K)
     +      + W(I,J,K-1) + W(I,J,K+1))/6 - W(I,J,K)
         W(I,J,K) = W(I,J,K) + OMEGA*R
   10 CHANGE = CHANGE + R*R
      END
