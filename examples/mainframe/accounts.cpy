       01  ACCOUNT.
           05  ACCOUNT-NO       PIC 9(8).
           05  HOLDER           PIC X(20).
           05  BALANCE          PIC S9(9)V99 COMP-3.
           05  FILLER           PIC X(4).
           05  CARD-COUNT       PIC S9(4) COMP.
           05  CARD             OCCURS 0 TO 3
                                DEPENDING ON CARD-COUNT.
               10  LAST-DIGITS  PIC X(4).
               10  CARD-LIMIT   PIC S9(5).
