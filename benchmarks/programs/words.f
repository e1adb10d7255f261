C     Character handling: making text, splitting it into words, and
C     counting them in a sorted table.
      PROGRAM WORDS
      CHARACTER LINE*72, WORD*12, TABLE(600)*12, SOUNDS*16
      INTEGER COUNTS(600), USED
      DATA SOUNDS /'kamirotesunalodi'/, USED /0/, ISEED /1/
      DO 40 NUMBER = 1, 700
         LINE = ' '
         LAST = 0
   10    ISEED = MOD(ISEED*1021 + 24631, 116640)
         K = 2*MOD(ISEED/16, 8) + 1
         LINE(LAST+1:) = SOUNDS(K:K+1)
         LAST = LAST + 2
         IF (MOD(LAST, 7) .EQ. 6 .OR. MOD(ISEED, 11) .EQ. 0)
     +      LAST = LAST + 7 - MOD(LAST, 7)
         IF (LAST .LT. 68) GO TO 10
         CALL UPCASE(LINE)
         I = 1
   20    IF (LINE(I:I) .NE. ' ') THEN
            J = I + INDEX(LINE(I:) // ' ', ' ') - 2
            WORD = LINE(I:J)
            CALL ENTER(WORD, TABLE, COUNTS, USED)
            I = J
         END IF
         I = I + 1
         IF (I .LE. LEN(LINE)) GO TO 20
   40 CONTINUE
      PRINT *, USED, (TABLE(I), COUNTS(I), I = 1, USED, 100)
      END

      SUBROUTINE UPCASE(TEXT)
      CHARACTER*(*) TEXT
      DO 10 I = 1, LEN(TEXT)
         IF (TEXT(I:I) .GE. 'a' .AND. TEXT(I:I) .LE. 'z')
     +      TEXT(I:I) = CHAR(ICHAR(TEXT(I:I)) - 32)
   10 CONTINUE
      END

      SUBROUTINE ENTER(WORD, TABLE, COUNTS, USED)
      CHARACTER*12 WORD, TABLE(*)
      INTEGER COUNTS(*), USED, HIGH
      LOW = 1
      HIGH = USED
   10 IF (LOW .LE. HIGH) THEN
         MIDDLE = (LOW + HIGH)/2
         IF (TABLE(MIDDLE) .EQ. WORD) THEN
            COUNTS(MIDDLE) = COUNTS(MIDDLE) + 1
            RETURN
         ELSE IF (LLT(TABLE(MIDDLE), WORD)) THEN
            LOW = MIDDLE + 1
         ELSE
            HIGH = MIDDLE - 1
         END IF
         GO TO 10
      END IF
      DO 20 I = USED, LOW, -1
         TABLE(I+1) = TABLE(I)
   20 COUNTS(I+1) = COUNTS(I)
      TABLE(LOW) = WORD
      COUNTS(LOW) = 1
      USED = USED + 1
      END
