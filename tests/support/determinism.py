"""Programs whose results no host, compiler or observer may change."""
import random
import subprocess

import generate
from generate_waits import WaitingProgram
from harness import BUILD, HANG_SECONDS, ROOT
from listening import player
from tunes import AUDIO_TUNES, TUNES

FIXTURES = BUILD / "fixtures"
DIGEST = [BUILD / "tests/digest"]


def drawing(machine, mode):
    def make(project, rng):
        program = generate.VdpProgram(rng, machine, mode)
        project.cartridge(program.commands() if mode == "graphic4" else program.picture(restless=True))
    return make, "game.rom", machine


def playing(tune, *extensions):
    def make(project, _):
        player(project, tune)
        (project / "game.rom").rename(project / "game [KonamiSCC].rom")
    return make, "game [KonamiSCC].rom", "msx2+", *extensions


def fixture(name, *rest):
    return lambda *_: None, FIXTURES / name, *rest


# It also raises errors, and makes the interpreter collect its strings.
BASIC_NUMBERS = """\
10 CLEAR 100:DIM A$(5):ON ERROR GOTO 70:SCREEN 5:PLAY "T255L32CDEFGAB"
20 I=I+1:X=SIN(I)*EXP(RND(1))+LOG(I)^1.5+ATN(SQR(I))
30 A$(I MOD 6)=LEFT$(STR$(X/7),9):A$(0)=A$(1)
40 CIRCLE(128,96),ABS(X)*9,I AND 15,,,.7
50 X=1/(I AND 1)
60 GOTO 20
70 RESUME NEXT
"""

# These first fill VRAM for some seconds.
DRAWINGS = {"sprites": drawing("msx1", "graphic2"), "commands": drawing("msx2", "graphic4"),
            "colours": drawing("msx2+", "graphic7"), "text": drawing("msx2+-jp", "text2")}
PROGRAMS = {
    "assembly": fixture("starfall.rom", "msx1"), "c": fixture("miner.rom", "msx2-br"), "dos": fixture("scores.com", "msx2"),
    "devices": fixture("studio.rom", "msx2", "msx-midi", "msx-audio", "rs232"),
    "basic-game": (lambda *_: None, ROOT / "fixtures/pearls.bas", "msx1"),
    "basic-numbers": (lambda project, _: project.write("game.bas", BASIC_NUMBERS), "game.bas", "msx2"),
    **DRAWINGS,
    "z80": (lambda project, rng: project.cartridge(generate.z80_program(rng, 2)), "game.rom", "msx1"),
    "r800": (lambda project, rng: project.cartridge(generate.fast_program(rng, generate.chgcpu(1))), "game.rom", "turbor"),
    "waits": (lambda project, rng: project.cartridge(WaitingProgram(rng, "msx2", "graphic3").waits()), "game.rom", "msx2"),
    **{name: playing(TUNES[name]) for name in ("psg-envelopes", "psg-noise", "scc", "fm-slow", "fm-cymbal")},
    **{name: playing(AUDIO_TUNES[name], "msx-audio") for name in ("wobbles", "adpcm", "snare")},
}


def digests(project, name, seed, *runs, env=None):
    """For each run, which is a command and a manner, the lines of hashes: picture, sound, state."""
    make, path, machine, *extensions = PROGRAMS[name]
    make(project, random.Random(f"{seed} {name}"))
    first_frame = 130 if name in DRAWINGS else 0
    results = [subprocess.check_output([*command, path, machine, manner, str(seed), str(first_frame), *extensions],
                                       cwd=project.folder, env=env, text=True, timeout=HANG_SECONDS).splitlines()
               for command, manner in runs]
    pictures, sounds, states = (set(column) for column in zip(*map(str.split, results[0])))
    assert len(states) == 8
    assert len(sounds) > 1 or "SCC" not in str(path)
    assert len(pictures) > 1 or name not in DRAWINGS
    return results


# With the examples, it makes every kind of output: a failure has pictures, sound and a filmstrip.
UNSTEADY = """
local msx = require "msx"
it("prints what a host might change", function()
  local names = { "i", "I", "a", "B", "_", "é" }
  table.sort(names)
  print(table.concat(names), 1.5, ("i"):upper(), math.random(1 << 40))
  for key in pairs { x = 1, y = 2, z = 3, w = 4 } do print(key) end
  local m = msx.boot { media = "../../build/fixtures/scores.com", drive = "scores_disk", args = "ANA 120" }
  m:wait_exit()
  m:drive():save("../../msxtest-out/disk.dsk")
end)
it("fails", function()
  local m = msx.boot "../../build/fixtures/starfall.rom"
  m:record_sound(60):save("../../msxtest-out/tune.wav")
  m:expect_sound("none", 20)
end)"""
