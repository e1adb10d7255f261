C     The system's routines, as far as every machine agrees on them.
      PROGRAM SYSTEM
      CHARACTER TEXT*24, DAY*8, FDATE*24
      INTEGER V(9), IARGC, TIME, UNLINK
      REAL TIMES(2), ETIME
      INTRINSIC GETARG, DTIME
      CALL GETARG(IARGC() + 1, TEXT)
      PRINT *, COMMAND_ARGUMENT_COUNT(), LEN_TRIM(TEXT)
      CALL GET_COMMAND_ARGUMENT(3, STATUS=K, LENGTH=L)
      PRINT *, K, L
      CALL GETENV('NO SUCH NAME', TEXT)
      CALL GET_ENVIRONMENT_VARIABLE('NOR THIS', DAY, STATUS=K)
      PRINT *, TEXT, DAY, K, UNLINK('no such file') .NE. 0
      CALL GMTIME(951782400, V)
      PRINT *, V, LOC(V(3)) - LOC(V) .EQ. 8
      TEXT = CTIME(86400*200)
      PRINT *, TEXT(5:7), TEXT(20:), LEN(FDATE()) .LE. 24
      X = ETIME(TIMES) + SECNDS(0.0) + TIME()
      CALL DTIME(TIMES, X)
      CALL DATE_AND_TIME(DAY, VALUES=V(2:9))
      CALL IDATE(V)
      CALL ITIME(V(4:6))
      CALL SYSTEM_CLOCK(COUNT=I, COUNT_MAX=K)
      CALL SLEEP(0)
      CALL FLUSH(6)
      IF (I .GT. K) CALL ABORT
      PRINT *, X .GE. TIMES(1), V(2) .LE. 12
      END
C|           0           0|
C|          42           0|
C|                                            1 T|
C|           0           0           0          29           1         100           2          59           0 T|
C| Jul 1970 T|
C| T T|
