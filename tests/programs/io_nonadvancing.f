C     ADVANCE='NO', with EOR= and SIZE=; $ on input; PAD=.
      CHARACTER S*6, WHY*20, MODE*3
      DO 10 K = 1, 3
   10 WRITE (*, '(I2,1X)', ADVANCE='NO') K
      MODE = 'yes'
      WRITE (*, '(A/A)', ADVANCE='no') 'a', 'b'
      WRITE (*, '(F4.1)', ADVANCE=MODE) 2.5
      OPEN (1, STATUS='SCRATCH')
      WRITE (1, '(A)') 'abcdef', '12', ''
      WRITE (1, '(A)', ADVANCE='NO') 'xyz'
      REWIND 1
      DO 20 K = 1, 8
         S = '?'
         WHY = '-'
         READ (1, '(A3)', ADVANCE='NO', SIZE=N, IOSTAT=IOS, IOMSG=WHY) S
   20 PRINT *, IOS, N, S, WHY
      REWIND 1
      READ (1, '(A2)', ADVANCE='NO') S
      BACKSPACE 1
      READ (1, '(2X,A1)', ADVANCE='NO', SIZE=N) S
      READ (1, '(T2,A)') WHY
      PRINT *, S, N, WHY
      J = 7
      READ (1, '(2I3)', ADVANCE='NO', EOR=30, END=90, SIZE=N) I, J
      PRINT *, 'not reached'
   30 PRINT *, I, J, N
      REWIND 1
      READ (1, '(A7)', PAD='NO', IOSTAT=IOS) WHY
      PRINT *, IOS
C     Two units keep their places apart.
      REWIND 1
      DO 40 K = 1, 2
         READ (1, '(A1)', ADVANCE='NO') S
         READ (*, '(I1)', ADVANCE='NO') I
   40 PRINT *, S, I
      READ *, X
      READ (5, '(I2,$)') I
      READ (5, '(I2)') J
      READ (5, '(A,$)') S
      READ (5, *) K
      PRINT *, X, I, J, S, K
   90 END
C<12 3.5
C<1234
C<ab
C<56
C| 1  2  3 a|
C|b 2.5|
C|           0           3 abc   -                   |
C|           0           3 def   -                   |
C|          -2           0       End of record       |
C|          -2           2 12    End of record       |
C|          -2           0       End of record       |
C|           0           3 xyz   -                   |
C|          -2           0       End of record       |
C|          -1           0 ?     End of file         |
C| c                3 ef                  |
C|          12           7           2|
C|          -2|
C| a                1|
C| b                2|
C|   3.50000000              12          34 ab              56|
