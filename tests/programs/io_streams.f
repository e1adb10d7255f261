C     Streams, NEWUNIT=, CONVERT=, IOMSG=, FLUSH and the later inquiries.
      CHARACTER*14 W(6), WHY*60, BYTES*36
      INTEGER*2 H(2)
      INTEGER V(200)
      DOUBLE PRECISION D
      COMPLEX Z
      OPEN (NEWUNIT=NU, STATUS='SCRATCH', ACCESS='STREAM')
      INQUIRE (NU, FORM=W(1), ACCESS=W(2), SEQUENTIAL=W(3), STREAM=W(4),
     +   ACTION=W(5), DELIM=W(6), POS=I, RECL=J)
      PRINT *, NU, W, I, J
      WRITE (NU) 'abcdef'
      WRITE (NU, POS=2) 'X'
      FLUSH (NU)
      INQUIRE (NU, POS=I, SIZE=J)
      READ (NU, POS=1) W(1)(:6)
      READ (NU, IOSTAT=K, IOMSG=WHY) W(2)
      READ (NU, IOSTAT=L) W(2)
      READ (NU, POS=0, IOSTAT=M) W(2)
      PRINT *, I, J, W(1)(:6), K, L, M, WHY
      OPEN (NEWUNIT=NV, STATUS='SCRATCH', ACCESS='STREAM',
     +   FORM='FORMATTED')
      WRITE (NV, '(A)') 'abc'
      INQUIRE (NV, POS=I)
      WRITE (NV, '(A)') 'def', 'ghi'
      READ (NV, '(A2)', POS=I, ADVANCE='NO') W(1)
      INQUIRE (NV, POS=J)
      PRINT *, NV, I, J, W(1)
      CLOSE (NU)
      CLOSE (NV)

      OPEN (1, FILE='big.dat', FORM='UNFORMATTED', CONVERT='BIG_ENDIAN')
      H(1) = 1
      H(2) = 2
      WRITE (1) 1, H, 1D0, (1., 2.), 'abcd'
      WRITE (1) (K, K = 1, 200)
      BACKSPACE 1
      READ (1) V
      WRITE (1) V
      REWIND 1
      READ (1) I, H, D, Z, W(1)(:4)
      READ (1)
      READ (1) V
      INQUIRE (1, CONVERT=W(2), POSITION=W(3))
      PRINT *, I, H, D, Z, W(1)(:4), V(1), V(200), W(2), W(3)
      CLOSE (1)
      INQUIRE (FILE='big.dat', SIZE=I, READ=W(1))
      INQUIRE (FILE='none.dat', SIZE=J, READ=W(2))
      PRINT *, I, J, W(1), W(2)
      OPEN (1, FILE='big.dat', ACCESS='STREAM', ACTION='READ')
      READ (1) BYTES
      PRINT '(36Z2.2)', (ICHAR(BYTES(K:K)), K = 1, 36)
      CLOSE (1)

C     1652 bytes: the last record has two of its 1650.
      OPEN (1, FILE='big.dat', ACCESS='DIRECT', RECL=1650)
      READ (1, REC=2) H(1)
      READ (1, REC=3, IOSTAT=I) H(2)
      INQUIRE (IOLENGTH=J) V, D, W(1), (Z, K = 1, 3), V(2:6:2)
      PRINT *, H(1), I, J
      OPEN (2, FILE='none.dat', STATUS='OLD', IOSTAT=I, IOMSG=WHY)
      PRINT *, I, WHY
      END
C|         -10 UNFORMATTED   STREAM        NO            YES           READWRITE     UNDEFINED                1          -2|
C|           3           6 aXcdef          -1          -1        5002 End of file                                                 |
C|         -11           5           7 de            |
C|           1      1      2   1.0000000000000000                  (1.00000000,2.00000000) abcd           1         200 BIG_ENDIAN    APPEND        |
C|        1652          -1 YES           NO            |
C|0000001C00000001000100023FF00000000000003F80000040000000616263640000001C|
C|   8195        5002         858|
C|           2 Cannot open file 'none.dat': No such file or directory      |
