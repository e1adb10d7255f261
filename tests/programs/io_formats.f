C     Reversion, colons, slashes, $ and formats made at run time.
      CHARACTER FORM*40, PARTS(3)*6
      INTEGER A(7)
      COMPLEX Z
      DATA A /1, 2, 3, 4, 5, 6, 7/, Z /(1.5, -2.25)/
      DATA PARTS /'(2I2,', '''|'',', 'I3)'/
      PRINT '(3I2)', A
      PRINT '(I2, 2(I3, ''a''), I4)', A
      PRINT '(I2, (I3, 2(I4)), '' end'')', A
      PRINT '(10(I2, :, '',''))', A
      PRINT '(I2, '' and'', I2, '' and'')', 1
      PRINT '(I2 // I2, 2/, I2 /)', 1, 2, 3
      PRINT '()'
      PRINT '(1P, E12.3, (F8.2))', 1.5, 2.5, 3.5
      PRINT '(SP, I3, (I3))', 1, 2, 3
      PRINT '(F5.1)', Z
      PRINT '(T9, A, T1, A, TR2, A, TL30, A)', 'right', 'left', '-', 'L'
      PRINT '(A, $)', 'no new line,'
      PRINT '(I2, $)', 1, 2
      PRINT '($, A / A)', ' even', ' here'
      PRINT '(A)', '.'
      DO 10 N = 1, 3
         WRITE (FORM, '(A, I1, A, I1, A)') '(', N, 'F6.', N, ')'
         PRINT FORM, 0.125, 2.5, -0.0004
   10 CONTINUE
      PRINT PARTS, A
      FORM = ' ( 1 x , "a""b" , 3hc)d , i 1 0 ) unread'
      PRINT FORM, 42
      ASSIGN 20 TO LABEL
      PRINT LABEL, A(2)
   20 FORMAT (' assigned', I2)
      READ '(I1, (2I2))', A
      PRINT '(7I3)', A
      READ '(I2 // T3, I2, TL4, I1, 20X, I2)', (A(I), I = 1, 4)
      PRINT '(7I3)', A
      END
C<1 2 3
C<1415
C<1617
C<21
C<skipped
C<3 45
C| 1 2 3|
C| 4 5 6|
C| 7|
C| 1  2a  3a   4|
C|  5a  6a   7|
C| 1  2   3   4 end|
C|  5   6   7 end|
C| 1, 2, 3, 4, 5, 6, 7|
C| 1 and|
C| 1|
C||
C| 2|
C||
C| 3|
C||
C||
C|   1.500E+00   25.00|
C|   35.00|
C| +1 +2|
C| +3|
C|  1.5|
C| -2.2|
C|Left  - right|
C|no new line, 1 2 even here.|
C|   0.1|
C|   2.5|
C|   0.0|
C|  0.12  2.50|
C|  0.00|
C| 0.125 2.500 0.000|
C| 1 2|  3|
C| 4 5|  6|
C| 7|
C| a"bc)d        42|
C| assigned 2|
C|  1  2  3 14 15 16 17|
C| 21 45  3  0 15 16 17|
