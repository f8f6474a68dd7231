# Builds the archives, and runs the examples from each on its own system.
# A tag such as v0.2.0 also makes a draft release of them.
name: Release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest Linux, since a binary runs only with its own glibc or a later one.
          - runner: ubuntu-22.04
          - runner: macos-latest
          # Linked statically, so that users need no Visual C++ runtime.
          - runner: windows-latest
            rustflags: -C target-feature=+crt-static
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    env:
      RUSTFLAGS: ${{ matrix.rustflags }}
    steps:
      - uses: actions/checkout@v4
      - name: Install the Rust that Cargo.toml asks for
        run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal --no-self-update
          rustup default "$version"
      - name: Check that the tag names this version
        if: github.ref_type == 'tag'
        run: grep -Fx "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: cargo xtask dist --out dist
      - name: Run the examples from the archive
        run: |
          mkdir unpacked
          cd unpacked
          if [ "$RUNNER_OS" = Windows ]; then 7z x ../dist/*.zip; else tar xzf ../dist/*.tar.gz; fi
          cd unosim-*
          ./unosim test scenarios
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: dist
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: sha256sum unosim-* > SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes unosim-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
