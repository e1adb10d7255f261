C     Internal files, and transfers begun inside an output list.
      CHARACTER LINE*20, PAGE(3)*8, SHOWN*6
      LOGICAL L
      WRITE (LINE, '(I4, F6.2, L2)') 12, 3.14159, .TRUE.
      PRINT '(3A)', '[', LINE, ']'
      READ (LINE, '(I4, F6.0, L2)') I, X, L
      PRINT *, I, X, L
      READ (LINE, *) J, Y
      PRINT *, J, Y
      WRITE (LINE(3:8), '(A)') 'ab'
      PRINT '(3A)', '[', LINE, ']'
      PAGE(3) = 'kept'
      WRITE (PAGE, '(2I4)') 1, 2, 3
      PRINT '(3(A, ''|''))', PAGE
      READ (PAGE, *) I, J, K
      PRINT *, I, J, K
      WRITE (PAGE, '(I1 // I1)') 4, 5
      PRINT '(3(A, ''|''))', PAGE
      WRITE (LINE, *) 7, 'x'
      PRINT '(3A)', '[', LINE, ']'
      LINE = ' '
      READ (LINE, *, END=10) I
      PRINT *, 'not reached'
   10 WRITE (PAGE(1), '(I9)', IOSTAT=I) 1
      WRITE (PAGE, '(I1)', IOSTAT=J) 1, 2, 3, 4
      PRINT *, I, J
      PRINT '(SP, 2(I3, 1X, A), F5.1)', 1, SHOWN(2), 3, SHOWN(4), 5.0
      PRINT *, 'a', SHOWN(6), 'b'
      END

      CHARACTER*6 FUNCTION SHOWN(N)
      CHARACTER FORM*20
      FORM = '(''<'', 2(I2), ''>'')'
      WRITE (SHOWN, FORM) N, -N
      END
C|[  12  3.14 T        ]|
C|          12   3.14000010     T|
C|          12   3.14000010    |
C|[  ab    14 T        ]|
C|   1   2|   3    |kept    ||
C|           1           2           3|
C|4       |        |5       ||
C|[           7 x      ]|
C|          -2          -1|
C| +1 < 2-2> +3 < 4-4> +5.0|
C| a< 6-6>b|
