C     A simulation kept in COMMON: Lennard-Jones particles in a box.
      PROGRAM ATOMS
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      COMMON /STATE/ X(64), Y(64), Z(64), VX(64), VY(64), VZ(64)
      COMMON /FORCE/ FX(64), FY(64), FZ(64), EPOT, EKIN
      COMMON /SETUP/ SIDE, CUTOFF, DT, N
      N = 64
      SIDE = 4.6D0
      CUTOFF = 2.2D0
      DT = 0.004D0
      DO 10 I = 1, N
         X(I) = MOD(I, 4)*SIDE/4
         Y(I) = MOD(I/4, 4)*SIDE/4
         Z(I) = MOD(I/16, 4)*SIDE/4
         VX(I) = MOD(7*I, 11)/10D0 - 0.5D0
   10 VY(I) = MOD(5*I, 13)/12D0 - 0.5D0
      DO 20 ISTEP = 1, 60
         CALL FORCES
   20 CALL MOVE
      PRINT '(2F16.8)', EPOT, EKIN
      END

      SUBROUTINE FORCES
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      COMMON /STATE/ X(64), Y(64), Z(64), VX(64), VY(64), VZ(64)
      COMMON /FORCE/ FX(64), FY(64), FZ(64), EPOT, EKIN
      COMMON /SETUP/ SIDE, CUTOFF, DT, N
      EPOT = 0
      DO 10 I = 1, N
         FX(I) = 0
         FY(I) = 0
   10 FZ(I) = 0
      DO 30 I = 1, N - 1
         DO 20 J = I + 1, N
            DX = WRAP(X(I) - X(J))
            DY = WRAP(Y(I) - Y(J))
            DZ = WRAP(Z(I) - Z(J))
            R2 = DX**2 + DY**2 + DZ**2
            IF (R2 .GT. CUTOFF**2) GO TO 20
            R6 = 1/R2**3
            EPOT = EPOT + 4*R6*(R6 - 1)
            F = 48*R6*(R6 - 0.5D0)/R2
            FX(I) = FX(I) + F*DX
            FY(I) = FY(I) + F*DY
            FZ(I) = FZ(I) + F*DZ
            FX(J) = FX(J) - F*DX
            FY(J) = FY(J) - F*DY
            FZ(J) = FZ(J) - F*DZ
   20    CONTINUE
   30 CONTINUE
      END

      FUNCTION WRAP(D)
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      COMMON /SETUP/ SIDE, CUTOFF, DT, N
      WRAP = D
      IF (ABS(D) .GT. SIDE/2) WRAP = D - SIGN(SIDE, D)
      END

      SUBROUTINE MOVE
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      COMMON /STATE/ X(64), Y(64), Z(64), VX(64), VY(64), VZ(64)
      COMMON /FORCE/ FX(64), FY(64), FZ(64), EPOT, EKIN
      COMMON /SETUP/ SIDE, CUTOFF, DT, N
      EKIN = 0
      DO 10 I = 1, N
         VX(I) = VX(I) + DT*FX(I)
         VY(I) = VY(I) + DT*FY(I)
         VZ(I) = VZ(I) + DT*FZ(I)
         X(I) = X(I) + DT*VX(I)
         Y(I) = Y(I) + DT*VY(I)
         Z(I) = Z(I) + DT*VZ(I)
   10 EKIN = EKIN + (VX(I)**2 + VY(I)**2 + VZ(I)**2)/2
      END

      BLOCK DATA
      IMPLICIT DOUBLE PRECISION (A-H, O-Z)
      COMMON /STATE/ X(64), Y(64), Z(64), VX(64), VY(64), VZ(64)
      DATA VZ /64*0D0/
      END
