C     Differential equations: Runge and Kutta's method on a small
C     system, with the derivatives in a procedure argument.
      PROGRAM ORBIT
      DOUBLE PRECISION Y(4), WORK(4,5)
      EXTERNAL KEPLER
      DATA Y /0.5D0, 0D0, 0D0, 1.7D0/
      DO 10 I = 1, 40000
   10 CALL STEP(KEPLER, 4, Y, 1D-3, WORK, WORK(1,5))
      PRINT '(4F16.10)', Y
      END

      SUBROUTINE STEP(F, N, Y, H, K, TRIAL)
      DOUBLE PRECISION Y(N), H, K(N,4), TRIAL(N), PART(3)
      DATA PART /0.5D0, 0.5D0, 1D0/
      CALL F(Y, K)
      DO 20 J = 1, 3
         DO 10 I = 1, N
   10    TRIAL(I) = Y(I) + H*PART(J)*K(I,J)
   20 CALL F(TRIAL, K(1,J+1))
      DO 30 I = 1, N
   30 Y(I) = Y(I) + H*(K(I,1) + 2*(K(I,2) + K(I,3)) + K(I,4))/6
      END

      SUBROUTINE KEPLER(Y, RATE)
      DOUBLE PRECISION Y(4), RATE(4), CUBE
      CUBE = SQRT(Y(1)**2 + Y(2)**2)**3
      RATE(1) = Y(3)
      RATE(2) = Y(4)
      RATE(3) = -Y(1)/CUBE
      RATE(4) = -Y(2)/CUBE
      END
