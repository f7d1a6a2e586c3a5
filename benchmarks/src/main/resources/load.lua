-- Sends the lines of a file as POST bodies, in turn. "@N" in a line becomes nine digits that never repeat.
local heads, tails, sent = {}, {}, 0

function init(args)
  wrk.method = "POST"
  wrk.headers["Content-Type"] = "application/json"
  for line in io.lines(args[1]) do
    -- Whole requests are made beforehand, since wrk shares its cores with the server.
    local whole = wrk.format(nil, nil, nil, (line:gsub("@N", "@NINE_DIG")))
    local head, tail = whole:match("^(.*)@NINE_DIG(.*)$")
    heads[#heads + 1] = head or whole
    tails[#heads] = tail
  end
  sent = tonumber(args[2])
end

function request()
  sent = sent + 1
  local index = sent % #heads + 1
  return tails[index] and heads[index] .. string.format("%09d", sent) .. tails[index] or heads[index]
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format('{"perSecond":%f,"p99Millis":%f,"failures":%d}\n',
    summary.requests / summary.duration * 1e6, latency:percentile(99) / 1e3,
    errors.connect + errors.read + errors.write + errors.status + errors.timeout))
end
