"""Prints the man page or the Bash completion, from what the executable's --help says."""
import os
import re
import subprocess
import sys
from dataclasses import dataclass

MACHINES = " ".join(model + region for model in ("msx1", "msx2", "msx2+") for region in ("", "-jp", "-br")) + " portable"
CHOICES = {"--machine": MACHINES, "--mapper": "plain konami konami-scc ascii8 ascii16 neo8 neo16 ascii16x",
           "--fail-on": "info warning error fatal never", "--rules": "usual all", "--ci": "github gitlab"}

CLOSING_SECTIONS = """.SH EXIT STATUS
0 if all passed, 1 if a test failed, and 2 if msxtest could not run or was interrupted.
.SH ENVIRONMENT
.TP
.B NO_COLOR
Turns colour off.
.TP
.B GITHUB_ACTIONS
With the value true, failures become annotations and a job summary.
.SH FILES
.TP
.I msxtest.lua
Marks the project's root, and returns a table of defaults for the options.
.SH SEE ALSO
The manual in share/doc/msxtest/docs, under the same prefix as this page; begin with tutorial.md."""


@dataclass
class Command:
    name: str
    usage: str
    summary: str
    options: list[tuple[str, str, str]]  # the flag, what it takes, its help
    examples: list[str]


def ask(executable: str, *arguments: str) -> str:
    return subprocess.run([executable, *arguments], cwd="/", capture_output=True, text=True, check=True).stdout


def read_command(executable: str, name: str) -> Command:
    usage, summary, options, examples = ask(executable, name, "--help").split("\n\n")
    return Command(name, usage.removeprefix("Usage: "), summary, re.findall(r"^  (-\S+) (\S*) +(.*)$", options, re.M),
                   [line.strip() for line in examples.splitlines()[1:]])


def roff(text: str) -> str:
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq")


def man_page(commands: list[Command], version: str) -> str:
    lines = [f'.TH MSXTEST 1 "" "{version}"', ".SH NAME", "msxtest \\- test MSX software with no display and no waiting",
             ".SH SYNOPSIS", ".nf", *(roff(command.usage) for command in commands), ".fi", ".SH DESCRIPTION",
             "msxtest runs cartridges on an emulated MSX under Lua scripts that press keys, read memory and compare",
             "the screen with golden pictures. With no command, it runs the specs under the working directory."]
    for command in commands:
        lines += [f".SS {command.name}", roff(command.summary)]
        for flag, value, text in command.options:
            lines += [".TP", f'\\fB{roff(flag)}\\fR \\fI{value}\\fR', roff(text)]
        lines += [".PP", ".nf", *map(roff, command.examples), ".fi"]
    return "\n".join([*lines, CLOSING_SECTIONS])


def bash_completion(commands: list[Command]) -> str:
    values = "\n".join(f"    {flag}) words='{words}' ;;" for flag, words in CHOICES.items())
    flags = "\n".join(f"      {'*' if command.name == 'test' else command.name}) "
                      f"words='--help {' '.join(flag for flag, _, _ in command.options)}' ;;"
                      for command in sorted(commands, key=lambda command: command.name == "test"))
    return f"""# shellcheck shell=bash
_msxtest() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  case ${{COMP_WORDS[COMP_CWORD - 1]}} in
{values}
  esac
  if [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{flags}
    esac
  elif ((COMP_CWORD == 1)); then
    words='{" ".join(command.name for command in commands)}'
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _msxtest msxtest"""


def main() -> None:
    what, executable = sys.argv[1], os.path.abspath(sys.argv[2])
    commands = [read_command(executable, name) for name in re.findall(r"^  (\w+) ", ask(executable, "--help"), re.M)]
    print(man_page(commands, ask(executable, "--version").strip()) if what == "man" else bash_completion(commands))


if __name__ == "__main__":
    main()
