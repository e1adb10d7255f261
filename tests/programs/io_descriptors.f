C     B, EN, G0, widths of 0, *( ), DELIM=, and ; and NaN() in a list.
      CHARACTER FORM*40, LINE*40, WORD*4
      DOUBLE PRECISION D
      PRINT 10, 5, 5, -1
   10 FORMAT (B8, B8.6, 1X, B0)
      PRINT '(4EN13.3)', 12345., 999.9996, -.00099, 0.
      PRINT '(*(G0,:,", "))', 1, 2.5, 1D-5, .TRUE., 'text', (1., 2.)
      PRINT '(G0.3,1X,ES0.2,1X,E12.3E0,F8,L)', 1E9, 1E-5, 25., 2.5,
     +   .TRUE.
      FORM = '(en12.2e1, b4, *(1x, g0))'
      PRINT FORM, 1234.5D0, 9, 1.5, 2
      ASSIGN 20 TO LABEL
      PRINT LABEL, .01
   20 FORMAT (EN12.1)
      LINE = ' 101 1.5E3  12'
      READ (LINE, '(B4,EN6.1,F4)') I, X, Y
      PRINT *, I, X, Y
      LINE = '1;;3 ; nan(q1),NaN();''ab'';7'
      J = 2
      READ (LINE, *) I, J, K, X, D, WORD, L
      PRINT *, I, J, K, X, D, WORD, L
      WRITE (*, *, DELIM='QUOTE') 'a"b', 'c', 1
      PRINT *, 'a"b', 'c'
      OPEN (6, DELIM='APOSTROPHE')
      PRINT *, 'it''s'
      END
C|     101  000101 11111111111111111111111111111111|
C|   12.345E+03    1.000E+03 -990.000E-06    0.000E+00|
C|1, 2.50000000, 0.10000000000000001E-4, T, text, 1.00000000, 2.00000000|
C|0.100E+10 1.00E-5     0.250E+2      2.T|
C|     1.23E+31001 1.50000000 2|
C|    10.0E-03|
C|           5   1500.00000       12.0000000    |
C|           1           2           3              NaN                       NaN ab             7|
C| "a""b" "c"           1|
C| a"bc|
C| 'it''s'|
