# As Python hooks they are built by maturin, with the lock file. Rust hooks would ignore it.
- id: kruffy-check
  name: kruffy check
  entry: kruffy check --force-exclude
  language: python
  # Start of what is generated from the registry of dialects.
  files: &scripts '(?i)(\.(scr|wais|proc|src|gs|gsf|wart|alephino|ctl|ddf|xdf|chat)|(^|/)(Wart\.ini|mabscript\.txt|marcscript\.txt|mabfield\.txt|marcfield\.txt|chatscripts/[^/]+|[^/.]*chat[^/.]*))$'
  # End of what is generated.
- id: kruffy-fmt
  name: kruffy fmt
  entry: kruffy fmt --force-exclude
  language: python
  files: *scripts
