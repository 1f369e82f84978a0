name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      # The version is the workspace's rust-version, so that new lints do not break old commits.
      - run: rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt
      - run: rustup default 1.95
      - run: .ci/run
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: validation-report
          path: target/validation
          if-no-files-found: ignore
