C     Named constructs, with EXIT and CYCLE.
      ROWS: DO I = 1, 5
         J = 0
         DOWN: DO WHILE (J .LT. 5)
            J = J + 1
            PICK: SELECT CASE (I * J)
            CASE (2) PICK
               CYCLE DOWN
            CASE (3) PICK
               CYCLE ROWS
            CASE (4)
               IF (I .EQ. 2) EXIT PICK
               PRINT *, 'FOUR'
            CASE (6)
               EXIT
            CASE (12)
               EXIT ROWS
            CASE DEFAULT PICK
               PRINT *, 'PLAIN'
            END SELECT PICK
            PRINT *, I, J
         END DO DOWN
      END DO ROWS
      PRINT *, I, J
      COUNTED: DO 10 I = 1, 4
         IFFY: IF (I .EQ. 1) THEN
            EXIT IFFY
         ELSE IF (I .EQ. 2) THEN IFFY
            FOREVER: DO
               EXIT IFFY
            END DO FOREVER
            PRINT *, 'NEVER'
         ELSE IFFY
            SEARCH: BLOCK
               IF (I .EQ. 3) EXIT SEARCH
               BLOCK
                  PRINT *, 'INNER'
                  CYCLE COUNTED
               END BLOCK
            END BLOCK SEARCH
            PRINT *, 'FOUND'
         END IF IFFY
         PRINT *, I
   10 END DO COUNTED
      END
C| PLAIN|
C|           1           1|
C|           2           2|
C| FOUR|
C|           4           1|
C| PLAIN|
C|           4           2|
C|           4           3|
C|           1|
C|           2|
C| FOUND|
C|           3|
C| INNER|
