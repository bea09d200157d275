name: release

# Start this by hand on the default branch. It builds the version that meson.build names, commits the hashes of the
# archives and tags that commit, so the tag holds the hashes of its own release.
# A tag that is pushed is released too, but its hashes can then only be added to the default branch.
on:
  workflow_dispatch:
  push:
    tags: ["v*"]

jobs:
  package:
    runs-on: ubuntu-latest
    container: debian:12
    steps:
      - run: apt-get update -qq && apt-get install -qq -y git ca-certificates
      - uses: actions/checkout@v7
      - run: git config --global --add safe.directory "$PWD"
      - run: ci/test --all --windows # also builds the zip, in dist
      - name: The tag names this version
        if: github.ref_type == 'tag'
        run: test "$(build/msxtest --version)" = "msxtest ${GITHUB_REF_NAME#v}"
      - run: ci/package
      - run: ci/package --aarch64
      - name: The aarch64 executable passes the examples
        run: |
          tar -xf dist/*-linux-aarch64.tar.gz -C "$RUNNER_TEMP"
          qemu-aarch64 "$RUNNER_TEMP"/msxtest-*-linux-aarch64/msxtest test scripts/examples
      - uses: actions/upload-artifact@v7
        with:
          name: dist
          path: dist

  publish:
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
        with:
          ref: ${{ github.ref_type == 'tag' && github.event.repository.default_branch || github.sha }}
      - uses: actions/download-artifact@v8
        with:
          name: dist
          path: dist
      - name: Commit the hashes, and publish
        env:
          GH_TOKEN: ${{ github.token }}
          BRANCH: ${{ github.event.repository.default_branch }}
        run: |
          git config user.name "$GITHUB_ACTOR"
          git config user.email "$GITHUB_ACTOR@users.noreply.github.com"
          tag=$GITHUB_REF_NAME
          if [ "$GITHUB_REF_TYPE" != tag ]; then
            tag=v$(bash -c 'source ci/packages.sh && checkout_version')
          fi
          cat dist/SHA256SUMS >>ci/releases.sha256
          git commit --quiet -m "Record the hashes of $tag" ci/releases.sha256
          if [ "$GITHUB_REF_TYPE" = tag ]; then
            gh release create "$tag" dist/* --generate-notes
            git push origin "HEAD:refs/heads/$BRANCH"
          else
            git tag "$tag"
            git push --atomic origin "HEAD:$GITHUB_REF" "refs/tags/$tag"
            gh release create "$tag" dist/* --generate-notes
          fi
