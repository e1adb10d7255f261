C     Strings of every length and alignment through the library's word
C     loops: moved, padded, compared and trimmed.
      PROGRAM LONG
      CHARACTER A*40, B*40
      DO 20 I = 1, 4
      DO 20 J = 1, 5, 2
         K = 0
         DO 10 N = 0, 21
            A = 'abcdefghijklmnopqrstuvwxyz0123456789ABCD'
            B = '########################################'
            B(J:J+N+I-1) = A(I:I+N-1)
            A(J:J+N-1) = A(I:I+N-1)
            K = MOD(7*K + LEN_TRIM(B(J:J+N+I-1)) + INDEX(B, '# '), 9973)
            IF (B(J:J+N+I-1) .EQ. A(J:J+N-1)) K = K + 1
            IF (B(J:J+N) .LT. A(J:J+N+I)) K = K + 2
            IF (A(J:J+N/2) .GT. B(J:J+N+I)) K = K + 4
   10    CONTINUE
         B(I:I+J+17) = 'x'
   20 PRINT *, K, A(:28), B(:30), LEN_TRIM(B(:I+J+17))
      END
C|        4913 abcdefghijklmnopqrstuvwxyz01x                  tu ########           1|
C|        5039 ababcdefghijklmnopqrstuxyz01x                    tu ######           1|
C|        5165 abcdabcdefghijklmnopqrstuz01x                      tu ####           1|
C|        4913 bcdefghijklmnopqrstuvvwxyz01bx                  v  #######           2|
C|        5039 abbcdefghijklmnopqrstuvxyz01#x                    v  #####           2|
C|        5165 abcdbcdefghijklmnopqrstuvz01#x                      v  ###           2|
C|        4913 cdefghijklmnopqrstuvwvwxyz01cdx                     ######           3|
C|        5039 abcdefghijklmnopqrstuvwxyz01##x                       ####           3|
C|        5165 abcdcdefghijklmnopqrstuvwz01##x                         ##           3|
C|        4913 defghijklmnopqrstuvwxvwxyz01defx                     #####           4|
C|        5039 abdefghijklmnopqrstuvwxxyz01##dx                       ###           4|
C|        5165 abcddefghijklmnopqrstuvwxz01###x                         #           4|
