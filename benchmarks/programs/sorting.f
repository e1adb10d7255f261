C     Sorting: heapsort, Shell's method, and quicksort with a stack.
      PROGRAM SORTS
      PARAMETER (N = 12000)
      INTEGER KEYS(N)
      DO 30 METHOD = 1, 3
         ISEED = METHOD
         DO 10 I = 1, N
            ISEED = MOD(ISEED*8121 + 28411, 134456)
   10    KEYS(I) = ISEED
         IF (METHOD .EQ. 1) CALL HEAP(KEYS, N)
         IF (METHOD .EQ. 2) CALL SHELL(KEYS, N)
         IF (METHOD .EQ. 3) CALL QUICK(KEYS, N)
         DO 20 I = 2, N
            IF (KEYS(I-1) .GT. KEYS(I)) STOP 1
   20    CONTINUE
   30 PRINT *, KEYS(1), KEYS(N/2), KEYS(N)
      END

      SUBROUTINE HEAP(K, N)
      INTEGER K(N)
      DO 10 I = N/2, 1, -1
   10 CALL SIFT(K, I, N)
      DO 20 LAST = N, 2, -1
         CALL SWAP(K(1), K(LAST))
   20 CALL SIFT(K, 1, LAST - 1)
      END

      SUBROUTINE SIFT(K, TOP, LAST)
      INTEGER K(*), TOP
      I = TOP
      KEY = K(I)
   10 J = 2*I
      IF (J .GT. LAST) GO TO 20
      IF (J .LT. LAST) THEN
         IF (K(J+1) .GT. K(J)) J = J + 1
      END IF
      IF (KEY .GE. K(J)) GO TO 20
      K(I) = K(J)
      I = J
      GO TO 10
   20 K(I) = KEY
      END

      SUBROUTINE SHELL(K, N)
      INTEGER K(N), GAP
      GAP = N
      DO WHILE (GAP .GT. 1)
         GAP = GAP/3 + 1
         DO 30 I = GAP + 1, N
            KEY = K(I)
            J = I
   10       IF (K(J-GAP) .LE. KEY) GO TO 30
            K(J) = K(J-GAP)
            J = J - GAP
            K(J) = KEY
            IF (J .GT. GAP) GO TO 10
   30    CONTINUE
      END DO
      END

      SUBROUTINE QUICK(K, N)
      INTEGER K(N), STACK(2,100), TOP, HIGH
      TOP = 1
      STACK(1,1) = 1
      STACK(2,1) = N
   10 LOW = STACK(1,TOP)
      HIGH = STACK(2,TOP)
      TOP = TOP - 1
   20 I = LOW
      J = HIGH
      MIDDLE = K((LOW + HIGH)/2)
      DO WHILE (I .LE. J)
         DO WHILE (K(I) .LT. MIDDLE)
            I = I + 1
         END DO
         DO WHILE (K(J) .GT. MIDDLE)
            J = J - 1
         END DO
         IF (I .LT. J) CALL SWAP(K(I), K(J))
         IF (I .LE. J) THEN
            I = I + 1
            J = J - 1
         END IF
      END DO
      IF (I .LT. HIGH) THEN
         TOP = TOP + 1
         STACK(1,TOP) = I
         STACK(2,TOP) = HIGH
      END IF
      HIGH = J
      IF (LOW .LT. HIGH) GO TO 20
      IF (TOP .GT. 0) GO TO 10
      END

      SUBROUTINE SWAP(I, J)
      KEPT = I
      I = J
      J = KEPT
      END
