name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  # What needs JSR: the tests with the real @std packages, and the package that dnt builds.
  jsr:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: sudo apt-get update && sudo apt-get install -y gnucobol
      - run: npm ci && npm ci --prefix bench && npm ci --prefix tests/runtimes
      - run: npx deno task test
      - run: npx deno task build:npm
      - run: npm test --prefix tests/runtimes
        env:
          FLATREC_PACKAGE: npm
      - run: npm pack ./npm
      - uses: actions/upload-artifact@v4
        with:
          name: npm-package
          path: flatrec-*.tgz
          if-no-files-found: error

  npm-only:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      # The checkout belongs to another user than the container's, and a test clones it.
      - run: git config --global safe.directory '*'
      - run: .ci/run

  publish:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [jsr, npm-only]
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - name: Check that the tag is the version
        run: test "$GITHUB_REF_NAME" = "v$(node -p 'require("./deno.json").version')"
      - uses: actions/download-artifact@v4
        with:
          name: npm-package
      - run: npm ci
      - run: npx deno publish
      - name: Publish to npm, unless this version went there by hand
        run: |
          version="${GITHUB_REF_NAME#v}"
          test "$(npm view "flatrec@$version" version)" = "$version" ||
            npm publish ./flatrec-*.tgz --provenance --access public
