# The README's two commands on each system. This workflow has never been run.
name: README
on: [push, pull_request]
jobs:
  readme:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install .
      - run: python -m selector optimize data/office-4.csv --max-depth 12.5 --max-types 5
      - run: python -m pip install ".[test]"
      - run: python -m pytest -n auto
