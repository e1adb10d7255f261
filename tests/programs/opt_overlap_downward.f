C     An array that may run downward is passed, and also named in COMMON.
      COMMON /C/ N, IA(3)
      READ *, J
      IF (J .EQ. 99) IA(0) = 1
      IA(1) = 1
      CALL S(IA)
      PRINT *, IA
      END
      SUBROUTINE S(IX)
      DIMENSION IX(3)
      COMMON /C/ N, IA(3)
      DO 10 I = 1, 3
   10 IX(I) = IA(1) + 1
      END
C<1
C|           2           3           3|
