"""Valid inputs for each target in tests/fuzz to start from. `fuzz_seeds.py FOLDER` writes them all."""
import gzip
import json
import random
import sys
from pathlib import Path

from archives import raw_zip, unicode_path, zipped
from dos import binary, cas, com, disk, label, prints
from harness import BUILD, ROOT, STARFALL, Project
from loaders import LOADER, TOKENS, screen_file, tokenised
from replays import KEYS, record
from symbol_files import FORMATS
from tapes import signal, tsx, wav

PORTS = [*range(0x98, 0x9C)] * 6 + [
    0x2E, 0x2F, 0x40, 0x41, 0x7C, 0x7D, *range(0x80, 0x88), 0x90, 0x91, *range(0xA0, 0xAC), 0xB4, 0xB5,
    *[0xC0, 0xC1] * 4, *range(0xD8, 0xDC), *range(0xE0, 0xF0), 0xFC, 0xFD, 0xFE]
REGISTERS = [0x4AAA, 0x4555, 0x5000, 0x5FFE, 0x6000, 0x6800, 0x7000, 0x7800, 0x7FF4, 0x7FFD, 0x7FFF, 0x8000, 0x9000, 0x9880,
             0xB000, 0xBFFE]
BASIC_PROGRAMS = [
    ['DEFINT I:DIM A$(3,2):DEF FNA$(S$,N)=MID$(S$+HEX$(N),2,9):FOR I=0 TO 3:READ B$,X:A$(I,1)=FNA$(B$,X)+STR$(FRE(""))',
     'SWAP A$(0,0),B$:MID$(A$(I,1),1)="x":RESTORE:NEXT I:ERASE A$:CLEAR 99,&HD000:RUN', 'DATA "a,b",1.5E3'],
    ["ON INTERVAL=1 GOSUB 40:INTERVAL ON:ON KEY GOSUB 40,,40:KEY(1) ON:STOP ON", "ON I GOSUB 40,40:I=I+1 AND 3:GOSUB 40",
     "IF I>1 THEN IF X THEN 20 ELSE ERROR 9 ELSE OUT 160,INP(162):GOTO 20", "X=X^2/3-&B11\\2+RND(1):TIME=PEEK(VARPTR(X)):RETURN"],
    ['PRINT USING "##.# &";1;"a":LOCATE 1,2:PRINT TAB(3)1,INKEY$;STICK(0):KEY 1,"a":COLOR 1,2:VPOKE 0,VPEEK(1):WIDTH 20',
     'PLAY "T200O5C8D#R","M9S1N40":SOUND 7,56:SPRITE$(0)="a":PUT SPRITE 0,(1,2),3:DEFUSR=&H3E:A=USR(0):LIST 10'],
    ['SCREEN 2:LINE(1,2)-STEP(9,9),3,BF:CIRCLE(9,9),8,2,-1,2,.5:PAINT(9,9):DRAW "S8R=X;BM+1,2XA$;":PSET(1,1),POINT(2,2)'],
    ['OPEN "A" FOR OUTPUT AS 1:PRINT#1,1;"a":CLOSE:OPEN "A" AS 1 LEN=4:FIELD 1,4 AS A$:GET 1:LSET A$=MKI$(LOF(1)):PUT 1',
     'CLOSE:OPEN "A" FOR INPUT AS 1:INPUT#1,A,B$:MAXFILES=2:BSAVE "B",0,9:BLOAD "B":SAVE "C",A:MERGE "C"'],
    ['CALL MEMINI:OPEN "MEM:A" FOR OUTPUT AS 1:PRINT#1,"5 A=1":CLOSE:CALL MFILES:CALL MNAME("A" AS "B"):MERGE "MEM:B"'],
    ["FOR I=0 TO 9:POKE &HF6C2+I,PEEK(&H8001+I):A$=A$+CHR$(I):B(I)=FRE(A$):NEXT:RENUM:DELETE 10"]]


def word(number):
    return number.to_bytes(2, "little")


def uses_hardware(rng):
    byte = bytes([rng.randrange(256)])
    return rng.choice([b"\x3E" + byte + bytes([0xD3, rng.choice(PORTS)]), bytes([0xDB, rng.choice(PORTS)]),
                       b"\x3E" + byte + b"\xD3\x99\x3E" + bytes([0x80 + rng.randrange(47)]) + b"\xD3\x99",
                       b"\x3E" + byte + b"\x32" + word(rng.choice(REGISTERS)), b"\x06" + byte + b"\x10\xFE"])


def calls_dos(rng):
    """The names are at C002h and C00Ah, and an FCB at C010h."""
    pointers = [0xC002, 0xC00A, 0xC010, 0x5C, 0x8000, rng.randrange(0x10000)]
    return (b"\x11" + word(rng.choice(pointers)) + b"\x21" + word(rng.choice([1, 300, *pointers])) + b"\xDD\x21\0\x90\x3E"
            + bytes([rng.randrange(3), 0x01, rng.choice([*range(0x0C, 0x32), *range(0x40, 0x62), *range(0x63, 0x71)]),
                     rng.choice([0, 5, 16]), 0xCD, 5, 0]))


def programs(step, start=b""):
    rng = random.Random(1)
    return [bytes([choice]) + start + b"".join(step(rng) for _ in range(60)) + b"\x18\xFE"
            for choice in [*range(32), *range(0xF0, 0xF4)]]


def media(project):
    code, program = binary(project, " ret"), com(project, prints("a") + " ret")
    files = {"autoexec.bat": "set a=b\r\ncd d\r\ngo x\r\nbasic \\a.bas", "d/go.com": program, "a.bas": LOADER.format("x.bin"),
             "x.bin": code}
    disk(project, files)
    disk(project, {"a.com": program}, boot=" ret nc | ld de,0 | ld hl,100h | ld c,2Fh | call 0F37Dh | ret", name="boots.dsk")
    return [b"\0" + STARFALL.read_bytes().rstrip(b"\xFF"), b"\x10" + gzip.compress(STARFALL.read_bytes() * 8),
            b"\x11" + (project / "game.dsk").read_bytes()[:0x3400], b"\1" + (project / "boots.dsk").read_bytes()[:0x2000],
            b"\2" + cas(label(0xD3, "L"), tokenised(*TOKENS).replace(b"{0}", b"CAS:"), label(0xD0, "X"), code[1:]),
            b"\x1B" + program, b"\x13" + zipped({"go.com": program, "d/e/x.bin": code[1:], "read.me": "x"}),
            b"\4" + LOADER.format("a.bas").encode(), b"\4\xFF" + tokenised(*TOKENS), b"\x15" + files["autoexec.bat"].encode(),
            b"\2" + tsx(label(0xD0, "X"), code[1:]) + b"\x30\2hi",
            b"\2" + wav(signal([label(0xD0, "X"), code[1:]], rate=11025, gap=0.02, leader=120), rate=11025, width=1),
            b"\x13" + raw_zip({"表/表示.com".encode("cp932"): program}, zip64=True),
            b"\x13" + raw_zip({b"?.com": program}, extra=unicode_path(b"?.com", "é.com")),
            b"\6" + code, b"\7" + screen_file({9: 1})]


def symbols(project):
    texts = [text if isinstance(text, str) else text[0] for text in FORMATS.values()]
    return [b"\5" + text.encode() for text in texts] + [
        b"\x45" + (BUILD / "fixtures" / name).read_bytes()[-4000:] for name in ("miner.cdb", "miner.noi")] + [
        b"\1M:main\nS:G$x$0_0$0({2}SI:S),E,0,0\nL:G$main$0$0:4010\nL:C$main.c$94$1_0$2:4010\nL:C$main.c$94$2_0$3:4014\n"]


def replays(project):
    project.starfall()
    record(project, KEYS)
    return [b"\0" + gzip.decompress((project / "play.omr").read_bytes())]


def reports(project):
    project.miner()
    project.spec('it("x", function() local m = boot() m:run(9) m:expect_screen("a") end)')
    [test] = project.report("test", "--coverage", "--profile", status=1)
    measures = project.read_report() | {"tests": []}
    suite = (ROOT / "scripts/examples/suite.json").read_bytes()
    return [b"\0" + json.dumps(part).encode() for part in (test, measures)] + [b"\1" + suite]


def texts(project):
    return [b"\0" + (path.read_text()[:900].rpartition("\n")[0] + "\n999 end # 音").encode(encoding)
            for path in sorted(ROOT.glob("golden/**/*.sound")) for encoding in ("utf-8", "utf-16", "cp932", "gbk")] + [
        b"\0" + '--[=[ игра ]=]\nit("счёт растёт")'.encode("cp1251"), b"\0-- \xE9\n" + "x = 'año'".encode()]


def numbers(project):
    return [bytes.fromhex(f"00 {a} {b} {field}") + text for a, b, field, text in [
        ("4131415926535898", "c050000000000000", "d80603", b"-1 234.5678901234567E-12"),
        ("7f99999999999999", "0110000000000000", "8d0a10", b"&H7fFF"),
        ("c532768000000000", "4130000000000000", "a40000", b"9999995!")]]


def basic_programs(project):
    """Each runs as text, and then with some of its tokens or its work area changed."""
    return [bytes([choice]) + "\n".join(f"{10 * line} {text}" for line, text in enumerate(program, 1)).encode()
            for choice in range(12) for program in BASIC_PROGRAMS[choice % 2::2]]


SEEDS = {"machine": lambda project: programs(uses_hardware),
         "dos": lambda project: programs(calls_dos, b"\x18\x36A.COM\0\0\0D\\*.*\0\0A       COM".ljust(0x38, b"\0")),
         "boot": media, "media": media, "symbols": symbols, "replay": replays, "json": reports, "text": texts,
         "math": numbers, "basic": basic_programs}


def write_seeds(project, target):
    return [project.write(f"seeds/{number}", seed) for number, seed in enumerate(SEEDS[target](project))]


if __name__ == "__main__":
    for name in SEEDS:
        Path(sys.argv[1], name).mkdir(parents=True, exist_ok=True)
        write_seeds(Project(Path(sys.argv[1], name).resolve()), name)
