* Draws a shaded map with a colour bar.
* Usage: map DESCRIPTOR VARIABLE IMAGE
* Example arguments: air.ctl air map.png
function main(args)
  'open 'subwrd(args, 1)
  'set grads off'
  'set gxout shaded'
  'set parea 1 10 1.5 8'
  'display 'subwrd(args, 2)
  'query shades'
  rc = colourbar(result)
  'gxprint 'subwrd(args, 3)' white'

* After its heading, `shades` has a line for each colour: number, low and high.
function colourbar(shades)
  count = subwrd(shades, 5)
  i = 1
  while (i <= count)
    shade = sublin(shades, i + 1)
    left = 1 + 9 * (i - 1) / count
    right = 1 + 9 * i / count
    'set line 'subwrd(shade, 1)
    'draw recf 'left' 0.6 'right' 0.9'
    if (i < count)
      'draw string 'right' 0.4 'subwrd(shade, 3)
    endif
    i = i + 1
  endwhile
  return 0
