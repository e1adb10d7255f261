C     Zeros of a function by bisection, written as it was in 1970.
      EXTERNAL CUBIC
      DO 20 I = 1, 3
      A = 2*I - 5
      CALL BISECT(CUBIC, A, A + 2, 1E-4, X, IERR)
      IF (IERR) 15, 10, 15
   10 WRITE (6, 90) X
      GO TO 20
   15 WRITE (6, 91) IERR
   20 CONTINUE
      STOP
   90 FORMAT (8H ZERO AT, F7.3)
   91 FORMAT (14H NO ZERO, CODE, I2)
      END
      SUBROUTINE BISECT(F, A, B, TOL, X, IERR)
      XL = A
      XR = B
      FL = F(XL)
      IF (FL*F(XR) .GT. 0) GO TO 70
      N = 0
   10 X = (XL + XR)/2
      IF (XR - XL .LT. TOL) GO TO 60
      N = N + 1
      IF (N .GT. 50) GO TO 80
      FX = F(X)
C     Keep the half in which the sign changes.
      IF (FL*FX) 20, 60, 30
   20 XR = X
      GO TO 10
   30 XL = X
      FL = FX
      GO TO 10
   60 IERR = 0
      GO TO 99
C     The ends have the same sign.
   70 IERR = 1
      GO TO 99
   80 IERR = 2
   99 RETURN
      END
      FUNCTION CUBIC(X)
      CUBIC = X**3 - 4*X + 4
      END
