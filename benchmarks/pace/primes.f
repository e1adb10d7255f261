C     Integers and memory: a sieve of two million, thirty times.
      PROGRAM PRIMES
      PARAMETER (LIMIT = 2000000, NTIMES = 30)
      LOGICAL CROSSD(LIMIT)
      NTOTAL = 0
      DO 40 K = 1, NTIMES
         DO 10 I = 1, LIMIT
   10    CROSSD(I) = .FALSE.
         NPRIME = 0
         DO 30 I = 2, LIMIT
            IF (CROSSD(I)) GO TO 30
            NPRIME = NPRIME + 1
            DO 20 J = 2*I, LIMIT, I
   20       CROSSD(J) = .TRUE.
   30    CONTINUE
   40 NTOTAL = NTOTAL + NPRIME
      PRINT '(2I10)', NPRIME, NTOTAL
      END
