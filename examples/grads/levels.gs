* Prints round contour levels between two values.
* Usage: levels LOW HIGH
* Example arguments: 3 47
function main(args)
  low = subwrd(args, 1)
  high = subwrd(args, 2)
  if (valnum(low) = 0 | valnum(high) = 0)
    say 'usage: levels LOW HIGH'
    exit 2
  endif
  step = roundstep(high - low)
  level = math_int(low / step) * step
  list = level
  while (level < high)
    level = level + step
    list = list' 'level
  endwhile
  say list

* A step of 1, 2 or 5 times a power of ten that gives at most ten intervals.
function roundstep(span)
  power = math_pow(10, math_int(math_log10(span)) - 1)
  factor.1 = 1; factor.2 = 2; factor.3 = 5; factor.4 = 10
  i = 1
  while (span / (power * factor.i) > 10)
    i = i + 1
  endwhile
  return power * factor.i
