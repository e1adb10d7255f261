C     The values of IOSTAT, and the jumps of ERR= and END=.
      CHARACTER TEXT*8
      INTEGER S(8)
      DATA MINUS /-3/, NONE /0/
      OPEN (1, FILE='missing', STATUS='OLD', IOSTAT=S(1))
      OPEN (1, FILE='missing', ACTION='READ', IOSTAT=S(2))
      OPEN (1, FILE='made')
      WRITE (1, *) 1
      CLOSE (1)
      OPEN (1, FILE='made', STATUS='NEW', IOSTAT=S(3))
      TEXT = 'DIRECT'
      OPEN (1, STATUS=TEXT, IOSTAT=S(4))
      OPEN (1, ACCESS=TEXT, IOSTAT=S(5))
      OPEN (1, ACCESS=TEXT, RECL=NONE, IOSTAT=S(6))
      OPEN (MINUS, FILE='made', IOSTAT=S(7))
      WRITE (MINUS, *, IOSTAT=S(8)) 1
      PRINT '(A, 8I6)', 'opening   ', S
      OPEN (1, FILE='made', ACTION='READ')
      WRITE (1, *, IOSTAT=S(1)) 2
      ENDFILE (1, IOSTAT=S(2))
      READ (1, IOSTAT=S(3)) I
      READ (1, '(I1)', REC=1, IOSTAT=S(4)) I
      OPEN (1, FORM='UNFORMATTED', IOSTAT=S(5))
      OPEN (1, ACCESS='DIRECT', RECL=4, IOSTAT=S(6))
      WRITE (5, *, IOSTAT=S(7)) 1
      READ (6, *, IOSTAT=S(8)) I
      PRINT '(A, 8I6)', 'misusing  ', S
      CLOSE (1)
      OPEN (1, FILE='made')
      READ (1, *, IOSTAT=S(1)) I
      READ (1, *, IOSTAT=S(2)) J
      READ (1, *, IOSTAT=S(3)) J
      WRITE (2) 1
      REWIND 2
      READ (2, IOSTAT=S(4)) I, J
      READ (2, IOSTAT=S(5)) I
      REWIND (20, IOSTAT=S(6))
      BACKSPACE (21, IOSTAT=S(7))
      CLOSE (22, IOSTAT=S(8))
      PRINT '(A, 8I6)', 'sequential', S
      OPEN (3, STATUS='SCRATCH', ACCESS='DIRECT', RECL=4)
      READ (3, REC=NONE, IOSTAT=S(1)) I
      READ (3, IOSTAT=S(2)) I
      REWIND (3, IOSTAT=S(3))
      BACKSPACE (3, IOSTAT=S(4))
      ENDFILE (3, IOSTAT=S(5))
      WRITE (3, REC=1, IOSTAT=S(6)) 1, 2
      CLOSE (3, STATUS='KEEP', IOSTAT=S(7))
      OPEN (4, ACCESS='DIRECT', RECL=4, FORM='FORMATTED')
      WRITE (4, '(I5)', REC=1, IOSTAT=S(8)) 1
      PRINT '(A, 8I6)', 'direct    ', S
      TEXT = '1E'
      READ (TEXT, '(I2)', IOSTAT=S(1)) I
      READ (TEXT, '(F2.0)', IOSTAT=S(2)) X
      READ (TEXT, *, IOSTAT=S(3)) X
      READ (TEXT, '(I1)', IOSTAT=S(4)) X
      WRITE (TEXT, '(F5.1)', IOSTAT=S(5)) I
      TEXT = '.'
      READ (TEXT, *, IOSTAT=S(6)) X
      TEXT = '(I'
      WRITE (8, TEXT, IOSTAT=S(7)) I
      TEXT = '(1X)'
      WRITE (8, TEXT, IOSTAT=S(8)) I
      PRINT '(A, 8I6)', 'editing   ', S
      READ (*, *, ERR=10, END=20) I, J
      PRINT *, 'not reached'
   10 PRINT *, 'error after', I
   15 READ (*, '(A)', ERR=10, END=20) TEXT
      GO TO 15
   20 PRINT *, 'end after ', TEXT
      END
C<5 x
C<last
C|opening        2     2    17  5002  5003  5002  5002  5002|
C|misusing    5007    22  5001  5001  5002  5002  5007  5007|
C|sequential     0    -1  5008  5016    -1     0  5005     0|
C|direct      5002  5003  5002  5001  5001  5015  5002    -2|
C|editing     5010  5010  5010  5006  5006  5010  5006  5006|
C| error after           5|
C| end after last    |
