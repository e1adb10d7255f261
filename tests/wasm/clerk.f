C     Does what each line of its input says to the one or two paths that
C     the line names, and prints the outcome.
      PROGRAM CLERK
      CHARACTER VERB*8, PATH*400, OTHER*400, TEXT*400
      INTEGER ACCESS, GETCWD, RENAME, UNLINK
      LOGICAL EXISTS
    1 READ (*, *, END=2) VERB, PATH, OTHER
      TEXT = ' '
      K = 0
      SELECT CASE (VERB)
      CASE ('read')
         OPEN (1, FILE=PATH, STATUS='OLD', IOSTAT=K)
         IF (K .EQ. 0) READ (1, '(A)', IOSTAT=K) TEXT
      CASE ('write', 'new', 'replace', 'append', 'only')
         IF (VERB .EQ. 'write') OPEN (1, FILE=PATH, IOSTAT=K)
         IF (VERB .EQ. 'new' .OR. VERB .EQ. 'replace')
     +      OPEN (1, FILE=PATH, STATUS=VERB, IOSTAT=K)
         IF (VERB .EQ. 'append')
     +      OPEN (1, FILE=PATH, POSITION='APPEND', IOSTAT=K)
         IF (VERB .EQ. 'only')
     +      OPEN (1, FILE=PATH, ACTION='WRITE', IOSTAT=K)
         IF (K .EQ. 0) WRITE (1, '(A)', IOSTAT=K) TRIM(OTHER)
      CASE ('delete')
         OPEN (1, FILE=PATH, IOSTAT=K)
         IF (K .EQ. 0) CLOSE (1, STATUS='DELETE')
      CASE ('scratch')
         OPEN (1, STATUS='SCRATCH', IOSTAT=K)
         IF (K .EQ. 0) THEN
            WRITE (1, '(A)') (PATH, I = 1, 100)
            REWIND 1
            READ (1, '(A)') TEXT
         END IF
      CASE ('inquire')
         INQUIRE (FILE=PATH, EXIST=EXISTS)
         WRITE (TEXT, '(L1)') EXISTS
      CASE ('access')
         K = ACCESS(PATH, OTHER)
      CASE ('unlink')
         K = UNLINK(PATH)
      CASE ('rename')
         K = RENAME(PATH, OTHER)
      CASE ('getcwd')
         K = GETCWD(TEXT)
      END SELECT
      CLOSE (1)
      PRINT '(I0, 1X, A)', K, TRIM(TEXT)
      GO TO 1
    2 END
