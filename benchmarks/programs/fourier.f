C     Complex arithmetic: a fast Fourier transform there and back, and
C     Newton's method for the cube roots of one.
      PROGRAM FOURIE
      PARAMETER (N = 1024)
      COMPLEX X(N), Z, STEP
      DO 10 I = 1, N
   10 X(I) = CMPLX(MOD(I, 7), MOD(I, 3))
      DO 20 K = 1, 16
         CALL FFT(X, N, 1.0)
         CALL FFT(X, N, -1.0)
         DO 20 I = 1, N
   20 X(I) = X(I)/N
      NSTEPS = 0
      DO 40 I = 1, 50
      DO 40 J = 1, 50
         Z = CMPLX(I - 25.5, J - 25.5)/12
         DO 30 K = 1, 30
            STEP = (Z**3 - 1)/(3*Z**2)
            Z = Z - STEP
            IF (ABS(STEP) .LT. 1E-3) GO TO 40
   30    CONTINUE
   40 NSTEPS = NSTEPS + K
      PRINT '(2F8.2,I8)', X(5), NSTEPS/100
      END

      SUBROUTINE FFT(X, N, WAY)
      COMPLEX X(N), T, W, TURN
      J = 1
      DO 20 I = 1, N - 1
         IF (I .LT. J) THEN
            T = X(J)
            X(J) = X(I)
            X(I) = T
         END IF
         M = N/2
   10    IF (M .LT. J) THEN
            J = J - M
            M = M/2
            GO TO 10
         END IF
   20 J = J + M
      L = 1
   30 TURN = EXP(CMPLX(0.0, WAY*3.14159265/L))
      W = 1
      DO 50 M = 1, L
         DO 40 I = M, N, 2*L
            T = W*X(I+L)
            X(I+L) = X(I) - T
   40    X(I) = X(I) + T
   50 W = W*TURN
      L = 2*L
      IF (L .LT. N) GO TO 30
      END
