C     NAMELIST: output of each type, and input in its several forms.
      PROGRAM GROUPS
      INTEGER A(-1:12), B(2,3)
      INTEGER*2 SMALL
      LOGICAL L(3), T
      DOUBLE PRECISION D, ODD
      COMPLEX Z(2)
      CHARACTER C(3)*4, S*8, LINES(4)*40, PAD*1
      COMMON /LOOSE/ PAD, ODD
      NAMELIST /G/ I, SMALL, A, X /H/ B, I
      NAMELIST /G/ D, L, T, Z, C, S, /MORE/ ODD
      DATA C /'a', 'a', 'b''"'/, S /'it'/, Z /2*(1., -2.5E20)/
      DO 10 K = -1, 12
   10 A(K) = MAX(K, 1)
      WRITE (*, G)
      READ (5, NML=G)
      PRINT G
      READ (5, H, END=90, ERR=90)
      WRITE (6, NML=H, DELIM='NONE')
      LINES(1) = ' &more'
      LINES(2) = ' odd = 2.5d0'
      LINES(3) = '/'
      READ (LINES, MORE)
      ODD = 2*ODD
      WRITE (LINES, MORE)
      PRINT '(A)', (LINES(K), K = 1, 3)
      CALL INNER(B, 2, 3, S)
      WRITE (*, H)
      PRINT *, S
C     A value that is read stays in step with the variable's other uses.
      DO 20 K = 1, 3
         I = 0
         READ (*, H, IOSTAT=N)
   20 PRINT *, I + K, N
      READ (*, H, END=90)
      PRINT *, 'not reached'
   90 CONTINUE
      END

      SUBROUTINE INNER(V, M, N, WORD)
      INTEGER V(0:M-1, N)
      CHARACTER*(*) WORD
      NAMELIST /ARGS/ V, WORD
      READ (*, ARGS)
      WRITE (*, ARGS, DELIM='APOSTROPHE')
      END
C<Any text may come first.
C< &GG I = 99 /
C< ! &G I = 98 /
C< &g i=3, small = -7 ! a comment
C<  a(0) = 2*5, , 6  a(12:8:-2) = 3*0,
C<  X = 1.5E-3 D=1D100 l = t, .false. T t = .true.
C<  z(2) = ( 1,
C<    2 ) c(2)(2:3) = "xyz" s = 'o''k'
C< / the rest is ignored
C< $H B(:,2) = 7, 8, B(1,3) = 9 $END
C< &ARGS V(0,1) = 4, 5 WORD(7:) = 'ab' &END
C< &H I = 10 /
C< &H NOSUCH = 1 /
C< &H I = 30 /
C|&G|
C| I=0          ,|
C| SMALL=0     ,|
C| A= 3*1          ,2          ,3          ,4          ,5          ,|
C| 6          ,7          ,8          ,9          ,10         ,11         ,|
C| 12         ,|
C| X=  0.00000000    ,|
C| D=  0.0000000000000000     ,|
C| L= 3*F,|
C| T=F,|
C| Z= 2*(1.00000000,-2.500000050E+20),|
C| C= 2*"a   ","b'"" ",|
C| S="it      ",|
C| /|
C|&G|
C| I=3          ,|
C| SMALL=-7    ,|
C| A=1          , 2*5          ,2          ,6          ,4          ,|
C| 5          ,6          ,7          ,0          ,9          ,0          ,|
C| 11         ,0          ,|
C| X=  1.50000001E-03,|
C| D=  1.0000000000000000E+100,|
C| L=T,F,T,|
C| T=T,|
C| Z=(1.00000000,-2.500000050E+20),(1.00000000,2.00000000),|
C| C="a   ","axy ","b'"" ",|
C| S="o'k     ",|
C| /|
C|&H|
C| B= 2*0          ,7          ,8          ,9          ,0          ,,|
C| |
C| I=3          ,|
C| /|
C|&MORE                                   |
C| ODD=  5.0000000000000000     ,         |
C| /                                      |
C|&ARGS|
C| V=4          ,5          ,7          ,8          ,9          ,|
C| 0          ,|
C| WORD='o''k   ab',|
C| /|
C|&H|
C| B=4          ,5          ,7          ,8          ,9          ,|
C| 0          ,|
C| I=3          ,|
C| /|
C| o'k   ab|
C|          11           0|
C|           2        5010|
C|          33           0|
