C     Formatted input and output: a table written, read back, and
C     printed in part.
      PROGRAM REPORT
      CHARACTER LINE*80, TAG*6
      DOUBLE PRECISION D, TOTAL
      TOTAL = 0
      DO 10 I = 1, 1500
         WRITE (LINE, 20) I*37, I/7.0, 1.3D0**MOD(I, 90), 'ITEM'
         READ (LINE, 20) K, X, D, TAG
         TOTAL = TOTAL + K + X + D
         IF (MOD(I, 10) .EQ. 0) PRINT 30, TAG, K, X, D
         IF (MOD(I, 50) .EQ. 0) PRINT *, K, X, D
   10 CONTINUE
      PRINT *, TOTAL
   20 FORMAT (I8, F12.4, 1PD22.12, 2X, A)
   30 FORMAT (1X, A, ' =', I8, G14.6, E14.5)
      END
