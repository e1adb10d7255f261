C     OPEN, CLOSE and INQUIRE.
      CHARACTER NAME*12
      LOGICAL EXISTS, OPENED
      NAME = 'first'
      OPEN (1, FILE=NAME, STATUS='new', BLANK='ZERO')
      OPEN (2, FILE='second', ACCESS='DIRECT', RECL=9)
      OPEN (3, STATUS='SCRATCH', FORM='UNFORMATTED')
      OPEN (4, RECL=50)
      WRITE (7) 1
      DO 10 N = 1, 8
   10 CALL ASK(N)
      WRITE (1, '(A)') '1 '
      REWIND 1
      READ (1, '(I2)') I
      OPEN (1, BLANK='NULL')
      REWIND 1
      READ (1, '(I2)') J
      PRINT *, I, J
C     Another name closes the first file.
      OPEN (1, FILE='third')
      INQUIRE (FILE=NAME, EXIST=EXISTS, OPENED=OPENED, NUMBER=N)
      PRINT *, EXISTS, OPENED, N
      INQUIRE (FILE='third', EXIST=EXISTS, OPENED=OPENED, NUMBER=N)
      PRINT *, EXISTS, OPENED, N
      CLOSE (1, STATUS='DELETE')
      INQUIRE (FILE='third', EXIST=EXISTS, OPENED=OPENED, NUMBER=N)
      PRINT *, EXISTS, OPENED, N
      OPEN (1, FILE=NAME, ACCESS='APPEND')
      WRITE (1, *) 2
      REWIND 1
      READ (1, *) I, J
      PRINT *, I, J
      CLOSE (1)
      OPEN (1, FILE=NAME, STATUS='REPLACE')
      READ (1, *, IOSTAT=I) J
      PRINT *, I
      END

      SUBROUTINE ASK(N)
      CHARACTER*11 T(8)
      LOGICAL L(3)
      T(1) = 'unchanged'
      INQUIRE (N, EXIST=L(1), OPENED=L(2), NAMED=L(3), NUMBER=I, RECL=J,
     +   NAME=T(1), ACCESS=T(2), SEQUENTIAL=T(3), DIRECT=T(4),
     +   FORM=T(5), FORMATTED=T(6), UNFORMATTED=T(7), BLANK=T(8))
      PRINT 10, L, I, J, T
   10 FORMAT (3L2, I3, I11, 2A12 / 2(1X, A3), A12, 2(1X, A3), A12)
      END
C| T T T  1 2147483647 first       SEQUENTIAL |
C| YES NO  FORMATTED   YES NO  ZERO       |
C| T T T  2          9 second      DIRECT     |
C| NO  YES UNFORMATTED NO  YES UNDEFINED  |
C| T T F  3 2147483647 unchanged   SEQUENTIAL |
C| YES NO  UNFORMATTED NO  YES UNDEFINED  |
C| T T T  4         50 fort.4      SEQUENTIAL |
C| YES NO  FORMATTED   YES NO  NULL       |
C| T T T  5 2147483647 stdin       SEQUENTIAL |
C| YES NO  FORMATTED   YES NO  NULL       |
C| T T T  6 2147483647 stdout      SEQUENTIAL |
C| YES NO  FORMATTED   YES NO  NULL       |
C| T T T  7 2147483647 fort.7      SEQUENTIAL |
C| YES NO  UNFORMATTED NO  YES UNDEFINED  |
C| T F F -1         -1 unchanged   UNDEFINED  |
C| UNK UNK UNDEFINED   UNK UNK UNDEFINED  |
C|          10           1|
C| T F          -1|
C| T T           1|
C| F F          -1|
C|           1           2|
C|          -1|
