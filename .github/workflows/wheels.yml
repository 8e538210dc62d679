# Builds the wheels as `make wheels` does, and tests each on a real machine of its kind.
name: Wheels

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  build:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-go@v7
        with:
          go-version: "1.26.x"
      - uses: actions/setup-python@v7
        with:
          python-version: "3.13"
      - run: make wheels
      - uses: actions/upload-artifact@v7
        with:
          name: dist
          path: dist/
          if-no-files-found: error

  test:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, windows-2025, macos-15-intel, macos-15]
        python: ["3.10", "3.13"]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - uses: actions/download-artifact@v8
        with:
          name: dist
          path: dist
      - name: Install the wheel that pip finds fit for this machine
        run: |
          python -m pip download --no-index --no-deps --only-binary :all: --find-links dist --dest chosen mincover
          python -m pip install "$(ls chosen/*.whl)[test,kernel]" jupyter_kernel_test
          rm -r pyext/mincover
      - name: Test the package
        run: python -m pytest -q pyext/tests --pyargs mincover
      - name: Test the Go kernel
        if: ${{ runner.os != 'Windows' && !cancelled() }}
        # Some of these tests compare cells with `go run`, which the extra `kernel` has brought.
        run: python -m pytest -q --timeout=1200 kernel/tests
