       01  SAMPLE.
           05  LABEL-TEXT       PIC X(8).
           05  ZONED-PLAIN      PIC 9(5).
           05  ZONED-TRAILING   PIC S9(5)V99.
           05  ZONED-LEADING    PIC S9(5) SIGN LEADING.
           05  SIGN-BEFORE      PIC S9(5)V99 LEADING SEPARATE.
           05  SIGN-AFTER       PIC S9(5) TRAILING SEPARATE.
           05  FILLER           PIC X(2).
           05  PACKED-GROUP     COMP-3.
               10  PACKED-PLAIN PIC 9(6).
               10  PACKED-CENTS PIC S9(5)V99.
               10  PACKED-HUGE  PIC S9(36)V99.
           05  BINARY-HALF      PIC S9(4) COMP.
           05  BINARY-CENTS     PIC S9(7)V99 COMP-4.
           05  BINARY-HUGE      PIC S9(18) BINARY.
           05  NATIVE-FULL      PIC S9(9) COMP-5.
           05  THOUSANDS        PIC S99PPP.
           05  FLOAT-4          COMP-1.
           05  FLOAT-8          COMP-2.
           05  PART-COUNT       PIC 9 COMP-3.
           05  PART             PIC S9(3) COMP-3
                                OCCURS 0 TO 3 DEPENDING ON PART-COUNT.
