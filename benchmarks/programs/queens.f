C     Backtracking with GO TOs: every way to place ten queens.
      PROGRAM QUEENS
      LOGICAL FILE(12), RISING(24), FALLNG(-12:12)
      INTEGER PLACE(12), ROW, COL, FOUND
      DATA N /10/, FILE, RISING, FALLNG /61*.FALSE./
      FOUND = 0
      ROW = 1
   10 COL = 0
   20 COL = COL + 1
      IF (COL - N) 30, 30, 60
   30 IF (FILE(COL) .OR. RISING(ROW+COL) .OR. FALLNG(ROW-COL)) GO TO 20
      IF (ROW .LT. N) GO TO 50
      FOUND = FOUND + 1
      GO TO 20
   50 PLACE(ROW) = COL
      FILE(COL) = .TRUE.
      RISING(ROW+COL) = .TRUE.
      FALLNG(ROW-COL) = .TRUE.
      ROW = ROW + 1
      GO TO 10
   60 ROW = ROW - 1
      IF (ROW) 80, 80, 70
   70 COL = PLACE(ROW)
      FILE(COL) = .FALSE.
      RISING(ROW+COL) = .FALSE.
      FALLNG(ROW-COL) = .FALSE.
      GO TO 20
   80 PRINT *, N, FOUND
      END
