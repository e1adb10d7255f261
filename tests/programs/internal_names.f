C     Which names of an internal procedure are its host's: those that
C     the host never declares, but not those of its statement functions.
      REAL SCALE, TABLE(2)
      N = 3
      SCALE = 1
      TOTAL = FILLED(2.)
      CALL OWN
      PRINT *, TOTAL, SCALE, TABLE(2)
      CONTAINS
      FUNCTION FILLED(X)
      REAL WORK(N)
      NAMELIST /SHOWN/ N, SCALE
      WRITE (*, SHOWN)
      WORK = X
      FILLED = SUM(WORK)
      END FUNCTION
      SUBROUTINE OWN
      SCALE(Y) = Y + 5
      TABLE(2) = SCALE(1.)
      END SUBROUTINE
      END
C|&SHOWN|
C| N=3          ,|
C| SCALE=  1.00000000    ,|
C| /|
C|   6.00000000       1.00000000       6.00000000    |
