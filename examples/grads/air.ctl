* Invented temperatures for map.gs: 44.8 cos(lat)^2 - 18 + 5 sin(3 lon) sin(2 lat).
dset ^air.dat
title Invented air temperature
options little_endian
undef -999
xdef 36 linear 0 10
ydef 19 linear -90 10
zdef 1 linear 1000 1
tdef 1 linear 1jan2000 1dy
vars 1
air 0 99 Air temperature in degrees Celsius
endvars
