C     REWIND, BACKSPACE and ENDFILE, on both kinds of record.
      INTEGER A(3000)
      CHARACTER LINE*9000
      OPEN (1, STATUS='SCRATCH')
      WRITE (1, '(I2)') (I, I = 1, 5)
      BACKSPACE 1
      BACKSPACE 1
      READ (1, *) I
      PRINT *, I
      REWIND 1
      BACKSPACE 1
      READ (1, *) I, J
      WRITE (1, '(/ I2)') 9
      CALL LIST(1)
C     The end of the file counts as a record.
      BACKSPACE 1
      WRITE (1, '(I2)') 10
      CALL LIST(1)
      REWIND 1
      READ (1, '(I2)') I
      WRITE (1, '(I2)') 11
      ENDFILE 1
      BACKSPACE 1
      BACKSPACE 1
      READ (1, *) I
      PRINT *, I
      CALL LIST(1)
C     Records longer than a buffer.
      REWIND 1
      LINE = 'long'
      WRITE (1, '(A, I1)') (LINE, I, I = 1, 3)
      BACKSPACE 1
      BACKSPACE 1
      READ (1, '(A4, T9001, I1)') LINE, I
      PRINT *, LINE(:5), I
      OPEN (2, STATUS='SCRATCH', FORM='UNFORMATTED')
      DO 10 N = 1, 3
   10 WRITE (2) N, (N*I, I = 1, 3000)
      WRITE (2)
      DO 20 N = 1, 3
   20 BACKSPACE 2
      READ (2) N, A
      PRINT *, N, A(1), A(3000)
      REWIND 2
      READ (2)
      READ (2) N
      WRITE (2) 'last', 2.5D0
      BACKSPACE 2
      READ (2) LINE(:4)
      READ (2, IOSTAT=I) J
      PRINT *, N, LINE(:4), I
      END

      SUBROUTINE LIST(UNIT)
      INTEGER UNIT, A(10)
      REWIND UNIT
      DO 10 N = 1, 10
   10 READ (UNIT, '(I2)', END=20) A(N)
   20 PRINT '(10I3)', (A(I), I = 1, N - 1)
      END
C|           4|
C|  1  2  0  9|
C|  1  2  0  9 10|
C|          11|
C|  1 11|
C| long            2|
C|           2           2        6000|
C|           2 last          -1|
