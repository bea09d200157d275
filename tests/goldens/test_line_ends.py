"""Git on Windows gives text files CRLF line ends."""
from checkout import convert_to_crlf, copy_examples_with_all_kinds_of_golden, files_under


def test_a_checkout_with_crlf_passes_and_is_not_rewritten(project):
    copy_examples_with_all_kinds_of_golden(project)
    project.run("test", "--coverage")
    coverage = (project / "msxtest-out/lcov.info").read_text()
    assert "SF:" in coverage
    convert_to_crlf(project)
    goldens = files_under(project, "golden")
    tests = project.report("test", "--coverage", "--update")
    assert {golden["status"] for test in tests for golden in test["goldens"]} == {"matched"}
    assert (project / "msxtest-out/lcov.info").read_text() == coverage
    project.run("batch", "scripts/examples/suite.json")
    assert files_under(project, "golden") == goldens


def test_a_failure_reads_the_same_with_crlf(game):
    game.spec('it("fails", function()\n  local m = boot()\n  local lives = m:peek(0xC000)\n'
              '  assert.are.equal(lives + 1,\n    lives)\nend)\n')
    failures = game.report("test", status=1)[0]["failures"]
    convert_to_crlf(game)
    assert game.report("test", status=1)[0]["failures"] == failures
