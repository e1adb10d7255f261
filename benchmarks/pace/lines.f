C     Formatted output: 200,000 lines of integers and reals.
      PROGRAM LINES
      PARAMETER (NLINES = 200000)
      DO 10 I = 1, NLINES
   10 PRINT 20, I, MOD(37*I, 1009), I/7.0, SQRT(REAL(I)), 1D0/I
   20 FORMAT (2I8, F14.4, E15.6, 1PD22.12)
      END
