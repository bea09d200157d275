"""m:last_write finds the instruction that wrote, by replay. Labels in the fixtures mark the right answers."""
import re
import subprocess

from harness import IDLE

WRITERS = """ ld a,3
first:  ld (lives),a""" + IDLE + """
hit:    ld hl,lives
hit_at: dec (hl) | ret
same:   ld a,(lives)
same_at: ld (lives),a | ret
copy:   ld hl,main | ld de,buffer | ld bc,8
copy_at: ldir | ret
pushes: ld (saved),sp | ld sp,word+2 | ld hl,1234h
push_at: push hl | ld sp,(saved) | ret
upper:  ld a,56h
upper_at: ld (word+1),a | ret
outer:  nop
outer_at: call hit | ret
video:  ld hl,0 | ld de,buffer | ld bc,8
video_at: call 0059h | ret
paged:  out (0FEh),a | ld a,9
paged_at: ld (8123h),a | ret
lives   equ 0C000h
word    equ 0C010h
saved   equ 0C020h
buffer  equ 0C100h
"""

EXPECT = """
local function expect(write, label, value, frame)
  assert.same({ m:symbol(label), label, value, frame or m:frame(), "program" },
    { write.pc, write.symbol, write.value, write.frame, write.by })
end
"""


def test_each_kind_of_write_is_found(project):
    project.cartridge(WRITERS)
    project.lua(EXPECT + """
        assert.is_nil(m:last_write("lives"))
        m:run(2)
        expect(m:last_write("lives"), "first", 3, 0)
        assert.is_nil(m:last_write(0xD000)) -- which only the BIOS's test of RAM has written
        assert.is_nil(m:last_write("main"))
        local start = m:snapshot()
        m:call("outer")
        expect(m:last_write("lives"), "hit_at", 2)
        assert.equal("outer_at", m:last_write("lives").caller.symbol)
        m:call("same")
        expect(m:last_write(0xC000), "same_at", 2)
        assert.is_nil(m:last_write("lives").caller)
        m:call("copy")
        expect(m:last_write("buffer+1"), "copy_at", 3)
        assert.equal(0xC107, m:last_write("buffer", 100).address)
        m:call("pushes")
        expect(m:last_write("word", 2), "push_at", 0x1234)
        m:call("upper")
        expect(m:last_write("word", 2), "upper_at", 0x5634)
        expect(m:last_write("word"), "push_at", 0x34)
        m:vwrite(0, "ABCDEFGH")
        m:call("video")
        local write = m:last_write("buffer+2")
        assert.same({ 67, "firmware", "LDIRMV", "video_at" }, { write.value, write.by, write.symbol, write.caller.symbol })
        m:poke16("word", 700)
        assert.same({ value = 700, address = 0xC011, frame = m:frame(), by = "test" }, m:last_write("word", 2))
        local later = m:snapshot()
        m:restore(start)
        expect(m:last_write("lives"), "first", 3, 0)
        assert.is_nil(m:last_write("word"))
        m:restore(later)
        assert.equal("same_at", m:last_write("lives").symbol)
        local frame = m:frame()
        m:power_cycle()
        assert.is_nil(m:last_write("lives"))
        m:run(2)
        expect(m:last_write("lives"), "first", 3, frame)
        assert.error_matches(function() m:last_write("livez") end, "lives")
        assert.error_matches(function() m:last_write(0xFFFF, 2) end, "out of range")
        assert.error_matches(function() m:last_write("lives", 0) end, "the length must be")""")


def test_a_write_long_ago_is_found_and_asking_changes_nothing(project):
    project.cartridge(WRITERS)
    project.lua(EXPECT + """
        m:run(1500)
        m:call("hit")
        m:run(9000)
        for _ = 1, 8 do -- more actions than the journal keeps
          m:write(0xD000, ("x"):rep(8192))
          m:run(40)
        end
        local hook, cycles, ram = m:on_write("lives"), m:cycles(), m:read(0xC000, 0x3FFF)
        expect(m:last_write("lives"), "hit_at", 2, 1500)
        assert.same({ 0, cycles, ram }, { hook.count, m:cycles(), m:read(0xC000, 0x3FFF) })
        hook:remove()
        for _ = 1, 60 do
          m:write(0xD000, ("x"):rep(8192))
          m:run(40)
        end
        assert.error_matches(function() m:last_write("lives") end, "too many pokes")
        assert.equal("test", m:last_write(0xD000).by)""")


def test_segments_of_the_ram_mapper_are_told_apart(project):
    project.cartridge(WRITERS)
    project.lua(EXPECT + """
        m:run(2)
        m:call("paged", { a = 5 })
        local frame = m:frame()
        m:run(2)
        m:call("paged", { a = 6 })
        expect(m:last_write(0x8123), "paged_at", 9)
        expect(m:last_write(0x8123, { bank = 5 }), "paged_at", 9, frame)
        expect(m:last_write(0xC123, { bank = 5 }), "paged_at", 9, frame)
        assert.is_nil(m:last_write(0x8123, { bank = 7 }))
        assert.is_nil(m:last_write(0xA123))
        assert.is_nil(m:last_write(0xC123))""", boot='machine = "msx2"')


def test_basic_names_its_line(project):
    project.write("game.bas", '10 DIM A(3):A(2)=7\n20 SC=5:N$="A"+"B"\n30 POKE &HD000,9\n40 SC=5\n50 X=1:Y=FRE("")\n60 GOTO 60\n')
    project.write("script.lua", """
        local m = require("msx").boot { media = "game.bas" }
        m:run(60)
        for at, expected in pairs { ["A(2)"] = { 7, 10 }, ["N$"] = { "AB", 20 }, [0xD000] = { 9, 30 }, SC = { 5, 40 } } do
          local write, line = m:last_write(at), expected[2]
          assert.same({ expected[1], line, "line " .. line, "game.bas:" .. line // 10 },
            { write.value, write.line, write.symbol, write.source })
        end
        assert.is_nil(m:last_write("ZZ"))
        m:set("NW", 4)
        assert.same({ "test", 10 }, { m:last_write("NW").by, m:last_write("A(2)").line })
        assert.error_matches(function() m:last_write("A()") end, "one element")
        assert.equal(8, m:get("A()")[2])""")
    assert re.search(r"A\(2\) was last written in frame . by line 10 \(game.bas:1\)",
                     project.run("run", "script.lua", status=1).stderr)


def test_the_bdos_names_its_caller(project):
    project.write("tool.asm", """ org 100h
        ld de,line
        ld c,10
ask:    call 5
idle:   jr idle
line:   db 8,0,0,0,0,0,0,0,0,0
""")
    subprocess.run(["pasmo", "tool.asm", "tool.com", "tool.sym"], cwd=project.folder, check=True)
    project.write("script.lua", """
        local m = require("msx").boot { media = "tool.com" }
        m:type("HI\\n")
        m:run_to("idle")
        local write = m:last_write("line+2")
        assert.same({ 72, "firmware", "ask" }, { write.value, write.by, write.caller.symbol })
        assert.equal(3, m:peek("line+1"))""")
    assert "MSX-DOS, called from 0105h (ask)" in project.run("run", "script.lua", status=1).stderr
