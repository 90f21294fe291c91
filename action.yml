name: Kruffy
description: Lints chat, Fido, WAISStation, GrADS, WART and Alephino scripts
inputs:
  path:
    description: The file or folder to check
    default: .
runs:
  using: composite
  steps:
    - run: cargo install --locked --path "$GITHUB_ACTION_PATH"
      shell: bash
    - run: kruffy check --format github -- "$SCRIPTS"
      shell: bash
      env:
        SCRIPTS: ${{ inputs.path }}
