C! gfortran lacks TYPE, ACCEPT, ENCODE, DECODE, Q, NAME=, TYPE= and DISPOSE=.
      INTEGER BUFFER(3), TYPE, ACCEPT
      DOUBLE PRECISION EIGHT
      CHARACTER LINE*12, FORM*8
      LOGICAL THERE
      COMMON /PAIR/ FIRST, SECOND
      TYPE = 1
      ACCEPT = 2
      TYPE *, TYPE, ACCEPT
      ACCEPT 10, N, LINE
   10 FORMAT (Q, A)
      ACCEPT *, I
      FORM = '(I2,A)'
      IF (N .GT. 0) TYPE FORM, N, LINE(:N)
      TYPE 20, I
   20 FORMAT (I)
      ENCODE (12, 30, BUFFER) 42, 2.5
   30 FORMAT (I4, F6.2)
      TYPE '(3A4,A)', BUFFER, '.'
      DECODE (10, 30, BUFFER) J, X
      DECODE (6, '(F6.0)', BUFFER(2)) Y
      TYPE '(I3,2F5.1)', J, X, Y
      ENCODE (4, '(I4)', BUFFER) 1, 2, 3
      TYPE '(3A4)', BUFFER
      ENCODE (8, '(I8)', EIGHT) 12345678
      ENCODE (8, '(A)', FIRST) 'abcdefgh'
      ENCODE (3, '(I3)', LINE(2:)) 777
      TYPE '(A8,1X,A4,1X,A)', EIGHT, SECOND, LINE(:5)
      CALL FILL(BUFFER)
      DECODE (4, '(I4)', BUFFER, ERR=40) J
      TYPE *, 'not reached'
   40 ENCODE (13, 30, BUFFER, IOSTAT=K) 1
      TYPE '(3A4,I5)', BUFFER, K
      OPEN (UNIT=1, NAME='gone.dat', TYPE='NEW', DISPOSE='DELETE',
     +   CARRIAGECONTROL='LIST', RECORDTYPE='VARIABLE', SHARED)
      WRITE (1, *) 1
      CLOSE (1)
      INQUIRE (FILE='gone.dat', EXIST=THERE)
      TYPE *, THERE
      OPEN (1, NAME='kept.dat', DISP='DELETE')
      WRITE (1, *) 8
      CLOSE (1, DISPOSE='SAVE')
      OPEN (1, NAME='kept.dat', TYPE='OLD', READONLY)
      READ (1, *) I
      WRITE (1, *, IOSTAT=K) I
      CLOSE (1, STATUS='DELETE')
      INQUIRE (FILE='kept.dat', EXIST=THERE)
      TYPE *, I, K, THERE
      END

      SUBROUTINE FILL(WORDS)
      INTEGER WORDS(1)
      ENCODE (12, '(A)', WORDS) 'hello, world'
      END
C<hello
C<9
C|           1           2|
C| 5hello|
C|           9|
C|  42  2.50  .|
C| 42  2.5  2.5|
C|   1   2   3|
C|12345678 efgh h777o|
C|hello, world 5002|
C| F|
C|           8        5007 T|
