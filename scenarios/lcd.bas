' Count the seconds on an LCD with RS on D12, E on D11 and data on D5 to D2
'' Set 4 bits and 2 lines, switch the display on, clear it, and write a title
DATA 0x33, 0x32, 0x28, 0x0C, 0x01
DATA 0x53, 0x65, 0x63, 0x6F, 0x6E, 0x64, 0x73
'' These first instructions are slow, so each half gets W = 5 ms
DELAY 50 : OUTP 12, 0 : W = 5
FOR I = 1 TO 5 : READ B : GOSUB 100 : NEXT
OUTP 12, 1 : W = 1
FOR I = 1 TO 7 : READ B : GOSUB 100 : NEXT
DO
  '' With RS low a byte is an instruction: 0xC0 goes to the second row
  OUTP 12, 0 : B = 0xC0 : GOSUB 100
  '' With RS high it is a character: 48 is the code of 0
  OUTP 12, 1 : D = 100
  WHILE D : B = 48 + S / D % 10 : GOSUB 100 : D /= 10 : LOOP
  S++ : DELAY 1000
LOOP
'' Send the byte B, high half first. The LCD takes each half as E falls
100 H = B >> 4 : GOSUB 110 : H = B
110 OUTP 5, H & 1 : OUTP 4, H & 2 : OUTP 3, H & 4 : OUTP 2, H & 8
OUTP 11, 1 : OUTP 11, 0 : DELAY W
RETURN
