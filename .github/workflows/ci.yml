name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable --no-self-update && rustup component add clippy rustfmt
      - run: .ci/run
        env:
          # Ubuntu lets only a packaged browser start its sandbox.
          CHROMIUM: google-chrome

  # Runs if the repository's variable PUBLISH_SITE is `true`: see docs/playground.md.
  site:
    if: github.event_name == 'push' && vars.PUBLISH_SITE == 'true'
    needs: checks
    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency: pages
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.publish.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable --no-self-update && .ci/web install
      - run: web/build
      - uses: actions/upload-pages-artifact@v3
        with:
          path: target/site
      - id: publish
        uses: actions/deploy-pages@v4

  oldest-rust:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - name: Build with the rust-version of Cargo.toml
        run: |
          version=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml)
          rustup toolchain install "$version" --profile minimal --no-self-update
          cargo "+$version" check --locked --all-targets
