A pattern
             2             1             1             0
pua                        2             2             3             0
(3(1X,I2))      (26I3)
  1  3  4
  1  2  2
