--- A machine's methods for how long the program takes.

local check = require "msx.check"
local wait = require "msx.wait"

---@alias msx.Play integer|fun(m: msx.Machine) A number of frames to run, or a function that plays.

---@class msx.Timing
---@field count integer How many times the program ran from the first address to the second.
---@field least integer
---@field most integer
---@field mean number
---@field worst_frame integer The frame in which the longest run began.

---@param self msx.Machine
---@param play msx.Play
local function run_play(self, play)
  if type(play) == "function" then
    play(self)
  else
    self:run(check.integer(play, "play must be a function or a number of frames. The number", 1))
  end
end

---@class msx.Machine
local Machine = {}

--- Measures the cycles from each time that the program is at `from` to the next time that it is at `to`.
---@param from msx.Address
---@param to msx.Address
---@param play msx.Play
---@return msx.Timing
function Machine:measure(from, to, play)
  local timing, total = { count = 0, least = math.maxinteger, most = -1 }, 0
  local began
  ---@return integer? cycles Of the run in progress. A restore or a power cycle cancels that run.
  local function so_far()
    if began and began.restores == self._restores then
      return self:cycles() - began.cycle
    end
    return nil
  end
  local function arrive()
    local cycles = so_far()
    if cycles and cycles > 0 then
      if cycles > timing.most then
        timing.most, timing.worst_frame = cycles, began.frame
      end
      timing.least = math.min(timing.least, cycles)
      timing.count = timing.count + 1
      total = total + cycles
      began = nil
    end
  end
  local _ <close> = self:on_exec(to, arrive)
  local _ <close> = self:on_exec(from, function()
    began = { cycle = self:cycles(), frame = self:frame(), restores = self._restores }
  end)
  run_play(self, play)
  if self._session:is_at(to) then
    arrive()
  end
  if timing.count == 0 then
    wait.fail("the program never ran from %s to %s", self:describe(from), self:describe(to))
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
    check.fail("the code from %s to %s took %d cycles in frame %d, %d over the budget of %d "
      .. "(the mean of %d runs is %.0f)",
      self:describe(from), self:describe(to), timing.most, timing.worst_frame, timing.most - most, most,
      timing.count, timing.mean)
  end
  return timing
end

--- Fails unless the main loop passes `where` in every frame, from the first time that it does.
---@param where msx.Address
---@param play msx.Play
---@param options? { every: integer? } `every` is how many frames one iteration may take. Default 1.
function Machine:expect_no_missed_frame(where, play, options)
  options = check.options(options, { every = "number" }, "m:expect_no_missed_frame")
  local every = check.integer(options.every or 1, "every", 1)
  local last, worst, misses = nil, { frames = every }, 0
  local function pass()
    local now = { blanks = self._session:vertical_blanks(), cycle = self:cycles(), frame = self:frame(),
      restores = self._restores }
    if last and last.restores == now.restores then
      local frames = now.blanks - last.blanks
      if frames > every then
        misses = misses + 1
      end
      if frames > worst.frames then
        worst = { frames = frames, cycles = now.cycle - last.cycle, frame = last.frame }
      end
    end
    last = now
  end
  local _ <close> = self:on_exec(where, pass)
  run_play(self, play)
  if not last then
    wait.fail("the program never reached %s", self:describe(where))
  end
  pass() -- the loop may have stopped altogether
  if misses > 0 then
    check.fail("the loop at %s was late %d time%s at %d Hz. The worst round began in frame %d and took %d frames "
      .. "(%d cycles)", self:describe(where), misses, misses == 1 and "" or "s", self.vdp.hz, worst.frame,
      worst.frames, worst.cycles)
  end
end

return Machine
