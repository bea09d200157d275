--- The option `within` of a golden: waiting for a match, and choosing which frame becomes a new golden.

local core = require "msx.core"
local wait = require "msx.wait"
local warning = require "msx.warning"

--- What stays for so many frames is not a step of an animation.
local STILL_FRAMES = 30

--- Consecutive frames that look the same. Frames count from the start of the wait.
---@class msx.Stretch
---@field first integer
---@field last integer
---@field summary string
---@field is_blank boolean

--- One kind of golden. Its functions work on the request that is passed to `compare`.
---@class msx.GoldenKind
---@field compare fun(session: userdata, request: table): string?
---@field take fun() Puts the present value in the request.
---@field summarise fun(): string, boolean Returns a string that stands for the value, and whether the value is blank.
---@field go_back fun(frames: integer, summary: string): boolean Puts an earlier value in the request, if it can.

local within = {}

---@param stretch msx.Stretch
---@return integer
local function length_of(stretch)
  return stretch.last - stretch.first + 1
end

--- Whether the stretch is something to wait through, such as a loading screen, and not a step of an animation.
---@param stretch msx.Stretch
---@param frames integer
---@return boolean
local function is_pause(stretch, frames)
  return length_of(stretch) >= STILL_FRAMES or (stretch.first == 0 and stretch.last >= frames // 2)
    or (stretch.is_blank and stretch.first == 0)
end

--- A test waits for what comes last. If that stays still, it is the golden. If it moves, the golden is the middle of
--- the movement, which is still found if a build is a little faster or slower.
---@param stretches msx.Stretch[]
---@param frames integer
---@return msx.Stretch
local function choose(stretches, frames)
  local final, before = stretches[#stretches], stretches[#stretches - 1]
  local has_settled = before and length_of(final) > frames // 4 and length_of(final) > 2 * length_of(before)
  if has_settled or is_pause(final, frames) then
    return final
  end
  local first = #stretches
  while first > 1 and not is_pause(stretches[first - 1], frames) do
    first = first - 1
  end
  local middle, best, best_distance = (stretches[first].first + frames) // 2, final, math.huge
  for i = first, #stretches do
    local distance = math.max(stretches[i].first - middle, middle - stretches[i].last, 0)
    if distance < best_distance and not stretches[i].is_blank then
      best, best_distance = stretches[i], distance
    end
  end
  return best
end

---@param stretches msx.Stretch[]
---@param summary string
---@param is_blank boolean
local function add_frame(stretches, summary, is_blank)
  local last = stretches[#stretches]
  if last and last.summary == summary then
    last.last = last.last + 1
  else
    local frame = last and last.last + 1 or 0
    stretches[#stretches + 1] = { first = frame, last = frame, summary = summary, is_blank = is_blank }
  end
end

--- Returns a function that goes back to this moment. That includes the hooks' counts, and math.random, which a hook
--- may use to fix a seed.
---@param m msx.Machine
---@return function
local function remember(m)
  local snapshot, random_state, counts = m:snapshot(), core.random_state(math.random), {}
  for _, hook in next, m._hooks do
    counts[hook] = hook.count
  end
  return function()
    m:restore(snapshot)
    core.random_state(math.random, random_state)
    for hook, count in next, counts do
      hook.count = count
    end
  end
end

--- Runs the machine until it matches the golden, for at most `request.within` frames, and reports the comparison.
---@param m msx.Machine
---@param request table
---@param kind msx.GoldenKind
function within.expect(m, request, kind)
  local session, frames, stretches, verdict = m._session, request.within, {}, nil
  if frames == 0 then
    kind.take()
    return kind.compare(session, request)
  end
  local function matches()
    kind.take()
    request.only_tries = true
    verdict = kind.compare(session, request)
    request.only_tries = false
    if verdict == "would be written" then
      add_frame(stretches, kind.summarise())
    end
    return verdict == "matches"
  end
  local rewind = remember(m)
  wait.for_condition(session, frames, matches)
  if verdict ~= "would be written" then
    return kind.compare(session, request)
  end
  local chosen = choose(stretches, frames)
  if not kind.go_back(frames - chosen.last, chosen.summary) then
    kind.take()
  end
  kind.compare(session, request)
  -- Later runs will stop at the first frame that matches the new golden, so this one must too.
  rewind()
  if not wait.for_condition(session, frames, matches) and next(m._hooks) then
    warning.print("the frames of %s were run twice to choose the golden, and the hooks did not do the same both "
      .. "times. Run the test again without --update, to check its later goldens", request.name)
  end
end

return within
