C     One loop clears two neighbouring arrays of a COMMON block.
      COMMON /C/ A(3), B(3)
      DO 10 I = 1, 3
   10 B(I) = 7.
      DO 20 I = 1, 6
   20 A(I) = 0.
      PRINT *, B
      END
C|   0.00000000       0.00000000       0.00000000    |
