C     A function in a specifier may open, close and ask about files.
      PROGRAM SPECS
      CHARACTER AGE*7, NAME*8, ACTION*9
      LOGICAL EXISTS
      INTEGER FOUND(1)
      OPEN (LOGGED(11), FILE='one', ACTION='WRITE')
      INQUIRE (11, NAME=NAME, ACTION=ACTION)
      PRINT *, NAME, ACTION
      OPEN (12, FILE='two', STATUS=AGE(), ACCESS='DIRECT',
     +   RECL=LOGGED(40))
      INQUIRE (12, NAME=NAME, RECL=LENGTH)
      PRINT *, NAME, LENGTH
      OPEN (NEWUNIT=N, FILE='three', STATUS=AGE(), RECL=LOGGED(80))
      INQUIRE (N, NAME=NAME)
      PRINT *, NAME
      INQUIRE (FILE='two', NUMBER=FOUND(LOGGED(1)),
     +   NAME=NAME(LOGGED(1):))
      PRINT *, FOUND, NAME
      WRITE (11, *) 1
      CLOSE (LOGGED(11), STATUS='DELETE')
      INQUIRE (FILE='one', EXIST=EXISTS)
      PRINT *, EXISTS
      END

      FUNCTION LOGGED(NUMBER)
      OPEN (50, STATUS='SCRATCH')
      WRITE (50, *) NUMBER
      INQUIRE (FILE='absent', NUMBER=NONE)
      CLOSE (50)
      LOGGED = NUMBER
      END

      CHARACTER*7 FUNCTION AGE()
      AGE = 'UNKNOWN'
      IF (LOGGED(1) .EQ. 1) AGE = 'REPLACE'
      END
C| one     WRITE    |
C| two               40|
C| three   |
C|          12 two     |
C| F|
