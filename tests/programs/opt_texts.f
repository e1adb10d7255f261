C     Short strings moved and compared by words, at every alignment.
      PROGRAM TEXTS
      CHARACTER LINE*26, T(3)*7, U(2)*8, W*13, P*2
      DO 10 I = 1, 4
         LINE = 'abcdefghijklmnopqrstuvwxyz'
         T(MOD(I, 3) + 1) = LINE(I:I+6)
         U(MOD(I, 2) + 1) = T(MOD(I, 3) + 1)
         W = U(MOD(I, 2) + 1)
         P = W
         LINE(2:14) = LINE(1:13)
         LINE(16:20) = LINE(17:26)
         CALL SHIFT(LINE(I:))
         PRINT *, LINE, '|', W, '|', P, '|', W .EQ. T(2), U(1) .NE. W,
     +      W .EQ. 'cdefghi', P .EQ. 'de ', LINE(3:5) .EQ. 'abc'
   10 CONTINUE
      END

      SUBROUTINE SHIFT(S)
      CHARACTER S*11, HELD*5
      HELD = S(7:11)
      S(7:11) = S(1:3)
      S(1:5) = HELD
      END
C| fghijeaab  klmoqrstuuvwxyz|abcdefg      |ab| T T F F F|
C| aghijkfabc  lmoqrstuuvwxyz|bcdefgh      |bc| F F F F F|
C| aahijklgbcd  moqrstuuvwxyz|cdefghi      |cd| F T T F F|
C| aabijklmhcde  oqrstuuvwxyz|defghij      |de| T F F T F|
