"use strict";
// The port that bench.py talks to: one line of JSON each way.

const { once } = require("node:events");
const net = require("node:net");
const readline = require("node:readline");

const REFUSED_VALUE = 3;
const LOG_LINES = 500;

function benchActions(est, smi, timers) {
  const done = (text = "") => ({ status: 0, text });
  const attempt = (applied) => (applied ? done() : { status: 1, text: `not possible in ${est.state}` });
  const log = [];
  smi.on("show", (name, value, item) => {
    log.push(`${item ? `${item}.` : ""}${name} = ${value}`);
    if (log.length > LOG_LINES) log.shift();
  });
  return {
    restore() {
      smi.restore();
      timers.restore();
      return attempt(est.reset());
    },
    reset: () => attempt(est.reset()),
    "power-cycle": () => attempt(est.powerCycle()),
    "safety-fault": () => attempt(est.safetyFault()),
    "start-pdi": () => attempt(est.startPdi()),
    "connect-pdi": () => attempt(est.connectPdi()),
    "close-pdi": () => attempt(est.closePdi()),
    "release-pdi": () => attempt(est.releasePdi()),
    state: () => done(est.state),
    fingerprint(name) {
      const item = smi.items.find((each) => each.name === name);
      return item ? done(item.current.fingerprint) : { status: 1, text: `no item ${name}` };
    },
    log: () => done(log.splice(0).join("\n")),
    "stall-installation"() {
      smi.stallNext = true;
      return done();
    },
    "set-timers"(...settings) {
      const refused = timers.store(settings);
      return refused === undefined ? done() : { status: REFUSED_VALUE, text: `the device refuses ${refused}` };
    },
  };
}

function answer(actions, line) {
  let action, args;
  try {
    [action, ...args] = JSON.parse(line).map(String);
  } catch {
    return { status: 2, text: "expected a JSON list" };
  }
  return Object.hasOwn(actions, action) ? actions[action](...args) : { status: 2, text: `unknown action ${action}` };
}

/** Serves `actions`, and returns the port. */
async function serveControl(host, actions) {
  const server = net.createServer((socket) => {
    const lines = readline.createInterface({ input: socket });
    // A bench that was killed for being late must not take the device with it.
    for (const source of [socket, lines]) source.on("error", () => {});
    lines.once("line", (line) => socket.end(`${JSON.stringify(answer(actions, line))}\n`));
  });
  await once(server.listen(0, host), "listening");
  return server.address().port;
}

module.exports = { benchActions, serveControl };
