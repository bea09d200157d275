name: msxtest
description: Install msxtest, run your MSX software's tests, and keep the report

inputs:
  args:
    description: What follows msxtest on the command line, with quotes as in a shell
    default: test
  working-directory:
    description: Your project's root
    default: .
  artifact:
    description: The name under which msxtest-out is kept; empty to keep nothing
    # GitHub refuses a second artifact of one name, so each job of a matrix gets its own.
    default: ${{ strategy.job-total > 1 && format('msxtest-report-{0}-{1}', github.job, strategy.job-index) || 'msxtest-report' }}
  download:
    description: Whether to download the release that this action's tag names; false always compiles msxtest
    default: "true"

runs:
  using: composite
  steps:
    - name: Install msxtest
      shell: bash
      env:
        REPOSITORY: ${{ github.action_repository }}
        REF: ${{ github.action_ref }}
        DOWNLOAD: ${{ inputs.download }}
      run: |
        [[ -x $RUNNER_TEMP/msxtest/bin/msxtest ]] || PREFIX=$RUNNER_TEMP/msxtest "$GITHUB_ACTION_PATH/ci/action"
        echo "$RUNNER_TEMP/msxtest/bin" >>"$GITHUB_PATH"
    - name: Test
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        ARGS: ${{ inputs.args }}
        MSYS2_ARG_CONV_EXCL: "*" # On Windows, Bash would otherwise rewrite an argument that looks like a path.
      # xargs splits the words and runs none of them.
      run: |
        mapfile -d '' words < <(xargs -r printf '%s\0' <<<"$ARGS")
        wait $!
        msxtest "${words[@]}" --html msxtest-out/report.html --junit msxtest-out/junit.xml
    - uses: actions/upload-artifact@v7
      if: always() && inputs.artifact != ''
      with:
        name: ${{ inputs.artifact }}
        path: ${{ inputs.working-directory }}/msxtest-out
