C     DOUBLE PRECISION after an odd number of words in COMMON: where
C     every unit agrees, where one sees words, and where a routine
C     clears the block through its first variable.
C! gfortran always pads before a DOUBLE PRECISION, against the standard.
      PROGRAM BLOCKS
      DOUBLE PRECISION A(2), B, C, D
      COMMON /SAME/ I, A, J, B /WORDS/ K, C /CLEAR/ L, D
      DATA I, A, J, B /1, 2D0, 3D0, 4, 5D0/
      C = 1
      L = 6
      D = 7
      CALL ZERO(L, 3)
      CALL SHOW
      PRINT '(I3, F4.1)', L, D
      END

      SUBROUTINE SHOW
      DOUBLE PRECISION A(2), B
      COMMON /SAME/ I, A, J, B /WORDS/ M(3)
      PRINT '(I3, 2F4.1, I3, F4.1, 3Z9)', I, A, J, B, M
      END

      SUBROUTINE ZERO(K, N)
      DIMENSION K(N)
      DO 10 I = 1, N
   10 K(I) = 0
      END
C|  1 2.0 3.0  4 5.0        0        0 3FF00000|
C|  0 0.0|
