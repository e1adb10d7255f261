C     Parts of one array at every small distance, with steps that are
C     fixed, odd, negative, variable and zero.
      DOUBLE PRECISION A(200), S(6)
      REAL R(400)
      EQUIVALENCE (A, R)
      READ *, NMAX, KMAX
      DO 90 L = 1, 6
      S(L) = 0
      DO 90 N = 1, NMAX, 3
      DO 90 K = -KMAX, KMAX
         DO 10 I = 1, 200
   10    A(I) = MOD(I*7, 11) + 1
         J = 100 + K
         INC = MOD(N + K, 3)
         GO TO (20, 30, 40, 50, 60, 70), L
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
   80    DO 81 I = 1, 200
   81    S(L) = S(L) + A(I)*I
   90 CONTINUE
      PRINT '(F20.6)', S
      END
C<13 13
C|     16506379.713379|
C|     16714625.830200|
C|     16013118.493493|
C|     16475558.202148|
C|     15594534.354039|
C|     16137417.446032|
