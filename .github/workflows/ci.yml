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
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      # The version is the workspace's rust-version, so that new lints do not break old commits.
      - run: rustup toolchain install 1.95 --profile minimal --component clippy,rustfmt
      - run: rustup default 1.95
      - run: .ci/run
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: validation-report
          path: target/validation
          if-no-files-found: ignore

  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: macos-latest, python: "3.13" }
          - { os: windows-latest, python: "3.10" }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      INSTA_UPDATE: "no"
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: rustup toolchain install 1.95 --profile minimal
      - run: rustup default 1.95
      - run: cargo test --locked --workspace
      - run: python -m pip install . --requirement .ci/requirements.txt
      - run: python -m pytest
