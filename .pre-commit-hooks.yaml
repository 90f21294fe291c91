- id: kruffy-check
  name: kruffy check
  entry: kruffy check --force-exclude
  language: rust
  files: &scripts '(?i)(\.(scr|wais|proc|src|gsf?|wart|alephino)|(^|/)(wart\.ini|ma(b|rc)(script|field)\.txt))$'
- id: kruffy-fmt
  name: kruffy fmt
  entry: kruffy fmt --force-exclude
  language: rust
  files: *scripts
