' Write on an LCD
GOSUB 300
C = 72 : GOSUB 100
C = 73 : GOSUB 100
GOSUB 200
C = 85 : GOSUB 100
C = 78 : GOSUB 100
C = 79 : GOSUB 100
END

' Show the character whose code is C
100 OUTP 12, 1 : GOSUB 400 : RETURN
' Go to the second row
200 OUTP 12, 0 : C = 192 : GOSUB 400 : RETURN
' Wake the LCD up, and clear it
300 DELAY 50 : OUTP 12, 0
DATA 51, 50, 40, 12, 1
FOR I = 1 TO 5 : READ C : GOSUB 400 : NEXT
RETURN
' Send C over the four data wires, in two halves
400 H = C / 16 : GOSUB 410 : H = C
410 OUTP 5, H & 1 : OUTP 4, H & 2
OUTP 3, H & 4 : OUTP 2, H & 8
OUTP 11, 1 : OUTP 11, 0 : DELAY 6
RETURN
