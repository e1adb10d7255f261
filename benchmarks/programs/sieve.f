C     Integer arithmetic: a sieve, greatest common divisors, and the
C     digits of e by long division.
      PROGRAM SIEVE
      PARAMETER (LIMIT = 200000)
      LOGICAL CROSSD(LIMIT)
      INTEGER REST(450), CARRY, DIGITS(500), GCD
      DATA CROSSD /LIMIT*.FALSE./
      NPRIME = 0
      DO 20 I = 2, LIMIT
         IF (CROSSD(I)) GO TO 20
         NPRIME = NPRIME + 1
         DO 10 J = 2*I, LIMIT, I
   10    CROSSD(J) = .TRUE.
   20 CONTINUE
      NPAIRS = 0
      DO 30 I = 1, 200
      DO 30 J = 1, 200
   30 IF (GCD(I, J) .EQ. 1) NPAIRS = NPAIRS + 1
      DO 40 I = 2, 450
   40 REST(I) = 1
      DO 60 K = 1, 500
         CARRY = 0
         DO 50 I = 450, 2, -1
            CARRY = CARRY + 10*REST(I)
            REST(I) = MOD(CARRY, I)
   50    CARRY = CARRY/I
   60 DIGITS(K) = CARRY
      PRINT '(2I8,1X,20I1)', NPRIME, NPAIRS, (DIGITS(K), K = 481, 500)
      END

      INTEGER FUNCTION GCD(M, N)
      GCD = M
      NEXT = N
   10 IF (NEXT .EQ. 0) RETURN
      LEFT = MOD(GCD, NEXT)
      GCD = NEXT
      NEXT = LEFT
      GO TO 10
      END
