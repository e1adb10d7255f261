C     Direct access.
      CHARACTER LINE*8
      DOUBLE PRECISION D
      OPEN (1, FILE='numbers', ACCESS='DIRECT', RECL=12)
      DO 10 N = 1999, 1, -3
   10 WRITE (1, REC=N) N, N/4D0
      WRITE (1, REC=4) -4
      CLOSE (1)
      OPEN (1, FILE='numbers', ACCESS='DIRECT', RECL=12, STATUS='OLD')
      DO 20 N = 1, 1999, 666
         READ (1, REC=N) I, D
   20 PRINT *, I, D
      READ (1, REC=4) I, D
      INQUIRE (1, NEXTREC=N)
      PRINT *, I, D, N
      OPEN (2, FILE='lines', ACCESS='DIRECT', RECL=8, FORM='FORMATTED')
      WRITE (2, '(I3)', REC=1) 1, 2, 3
      WRITE (2, '(A / A)', REC=3) 'three', 'four'
      READ (2, '(I3 / I3 / A)', REC=1) I, J, LINE
      INQUIRE (2, NEXTREC=N)
      PRINT *, I, J, LINE, N
C     Looking for a record does not make those before it.
      READ (2, '(A)', REC=9, IOSTAT=I) LINE
      READ (2, '(A)', REC=7, IOSTAT=J) LINE
      PRINT *, I, J
      END
C|           1  0.25000000000000000     |
C|         667   166.75000000000000     |
C|        1333   333.25000000000000     |
C|        1999   499.75000000000000     |
C|          -4   0.0000000000000000                5|
C|           1           2 three              4|
C|        5002        5002|
