C     Procedures with no EXTERNAL, passed on before their first call.
      EXTERNAL P,Q
      CALL A(P,Q)
      CALL B(R)
      CALL R(3)
      END
      SUBROUTINE A(F,G)
      CALL B(F)
      CALL C(G)
      IF (G(3.) .GT. 0) CALL F(2)
      END
      SUBROUTINE B(F)
      CALL F(1)
      END
      SUBROUTINE C(G)
      PRINT *,INT(G(5.))
      END
      SUBROUTINE P(I)
      PRINT *,I
      END
      SUBROUTINE R(I)
      PRINT *,-I
      END
      FUNCTION Q(X)
      Q=X*2
      END
C|           1|
C|          10|
C|           2|
C|          -1|
C|          -3|
