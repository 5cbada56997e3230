"use strict";
// Habits of real OPC UA servers that break no SMI requirement, and the figures they use.

const QUIRKS = {
  "unresolvable-host": "advertises efes.invalid, in its endpoints and in the ReverseHello",
  "slow-redial": "waits 500 ms before it dials again",
  "moving-nodes": "has other node IDs after every reboot",
  "early-sessions": "accepts sessions 300 ms before its server state is Running",
  "paged-browse": "returns two references at a time",
  "hidden-limits": "takes two operations a request, and does not advertise it",
  "small-bytestring": "takes ByteStrings of up to 4096 bytes",
  "small-message": "takes messages of up to 16384 bytes",
  "handle-zero": "hands out file handle 0",
  "minimal-file": "has only Open, Write and Close under the file",
  "shared-methods": "shares method nodes between a type and its instances",
  "slow-sampling": "grants 250 ms sampling and a queue of one",
  "one-session": "allows one session",
  "enum-as-uint32": "sends enumerations as UInt32",
  "skewed-clock": "stamps values an hour in the past",
  "frozen-clock": "stamps every value with the same time",
  "no-timestamps": "sends values without timestamps",
};

const FIGURES = {
  host: "efes.invalid",
  redialMs: 500,
  earlyMs: 300,
  page: 2,
  operations: 2,
  byteString: 4096,
  message: 16384,
  samplingMs: 250,
  skewMs: -3_600_000,
};

module.exports = { QUIRKS, FIGURES };
