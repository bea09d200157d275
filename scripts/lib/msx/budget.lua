--- A machine's methods for how long the program takes.

local check = require "msx.check"

---@alias msx.Play integer|fun(m: msx.Machine) A number of frames to run, or a function that plays.

---@class msx.Timing
---@field count integer How many times the stretch was run.
---@field least integer
---@field most integer
---@field mean number
---@field worst_frame integer In which the longest began.

---@param self msx.Machine
---@param play msx.Play
local function let_play(self, play)
  if type(play) == "function" then
    play(self)
  else
    self:run(check.integer(play, "the frames to run, unless a function plays,", 1))
  end
end

---@class msx.Machine
local Machine = {}

--- The cycles from each time that the program is at `from` to the next that it is at `to`.
---@param from msx.Address
---@param to msx.Address
---@param play msx.Play
---@return msx.Timing
function Machine:measure(from, to, play)
  local timing, total = { count = 0, least = math.maxinteger, most = -1 }, 0
  local began
  ---@return integer? cycles Of the pass that is under way.
  local function so_far()
    return began and began.leaps == self._leaps and self:cycles() - began.cycle or nil
  end
  local function arrive()
    local cycles = so_far()
    if cycles and cycles > 0 then
      timing.worst_frame = cycles > timing.most and began.frame or timing.worst_frame
      timing.least, timing.most = math.min(timing.least, cycles), math.max(timing.most, cycles)
      timing.count, total, began = timing.count + 1, total + cycles, nil
    end
  end
  local _ <close> = self:on_exec(to, arrive)
  local _ <close> = self:on_exec(from, function()
    began = { cycle = self:cycles(), frame = self:frame(), leaps = self._leaps }
  end)
  let_play(self, play)
  if self._session:is_at(to) then
    arrive()
  end
  if timing.count == 0 then
    check.fail("the program never ran from %s to %s", self:describe(from), self:describe(to))
  elseif (so_far() or 0) > timing.most then
    timing.most, timing.worst_frame = so_far(), began.frame
  end
  timing.mean = total / timing.count
  return check.strict(timing, "field of a timing")
end

--- Fails if the program ever takes more than `most` cycles from `from` to `to`.
---@param from msx.Address
---@param to msx.Address
---@param most integer
---@param play msx.Play
---@return msx.Timing
function Machine:expect_cycles(from, to, most, play)
  check.integer(most, "the budget in cycles", 0)
  local timing = self:measure(from, to, play)
  if timing.most > most then
    check.fail("from %s to %s took %d cycles in frame %d, %d over the budget of %d (the mean of %d is %.0f)",
      self:describe(from), self:describe(to), timing.most, timing.worst_frame, timing.most - most, most,
      timing.count, timing.mean)
  end
  return timing
end

--- Fails unless the main loop passes `where` in every frame, from the first time that it does.
---@param where msx.Address
---@param play msx.Play
---@param options? { every: integer? } For a loop that may take so many frames.
function Machine:expect_no_missed_frame(where, play, options)
  options = check.options(options, { every = "number" }, "m:expect_no_missed_frame")
  local every = check.integer(options.every or 1, "every", 1)
  local last, worst, misses = nil, { frames = every }, 0
  local function pass()
    local now = { blanks = self._session:vertical_blanks(), cycle = self:cycles(), frame = self:frame(),
      leaps = self._leaps }
    local frames = last and last.leaps == now.leaps and now.blanks - last.blanks or 0
    misses = misses + (frames > every and 1 or 0)
    worst = frames > worst.frames and { frames = frames, cycles = now.cycle - last.cycle, frame = last.frame } or worst
    last = now
  end
  local _ <close> = self:on_exec(where, pass)
  let_play(self, play)
  if not last then
    check.fail("the program never reached %s", self:describe(where))
  end
  pass() -- the loop may have stopped altogether
  if misses > 0 then
    check.fail("the loop at %s was late %d time%s at %d Hz; the worst round began in frame %d and took %d frames "
      .. "(%d cycles)", self:describe(where), misses, misses == 1 and "" or "s", self.vdp.hz, worst.frame,
      worst.frames, worst.cycles)
  end
end

return Machine
