C     Parts of one array at every small distance, with steps that are
C     fixed, odd, negative, variable and zero.
      DOUBLE PRECISION A(200), S(8)
      REAL R(400)
      EQUIVALENCE (A, R)
      READ *, NMAX, KMAX
      DO 90 L = 1, 8
      S(L) = 0
      DO 90 N = 3, NMAX, 6
      DO 90 K = -KMAX, KMAX
         DO 10 I = 80, 145
   10    A(I) = MOD(I*7, 11) + 1
         J = 100 + K
         INC = MOD(N + K, 3)
         GO TO (20, 30, 40, 50, 60, 70, 72, 74), L
   20    DO 21 I = 1, N
   21    A(100+I) = A(100+I) + 0.5D0*A(J+I)
         GO TO 80
   30    DO 31 I = N, 1, -1
   31    A(100+I) = A(J+I)*0.5D0 + A(J+I+1)
         GO TO 80
   40    DO 41 I = 1, N
   41    A(100+3*I) = A(100+3*I) - 0.25D0*A(J+3*I)
         GO TO 80
   50    DO 51 I = 1, N
   51    A(100+INC*I) = A(100+INC*I)*0.5D0 + A(J+INC*I)
         GO TO 80
   60    DO 61 I = 1, 2*N, 2
            A(100+I) = A(J+I)*0.5D0 + 1
   61    A(101+I) = A(J+I+1)*0.25D0 + 2
         GO TO 80
   70    DO 71 I = 1, N
   71    A(100+I) = R(2*(J+I))*2 + 1
         GO TO 80
   72    DO 73 I = 1, N
   73    A(100+I) = A(100+I) - 0.25D0*A(J+1)
         GO TO 80
   74    DO 75 I = N, 1, -1
   75    A(100+I) = A(100+I) - 0.25D0*A(J+1)
   80    DO 81 I = 80, 145
   81    S(L) = S(L) + A(I)*I
   90 CONTINUE
      PRINT '(F20.6)', S
      END
C<9 10
C|      1946469.914062|
C|      1955535.775391|
C|      1818141.606003|
C|      1960476.312500|
C|      1706259.902872|
C|      1835425.865006|
C|      1821681.750000|
C|      1821551.625000|
