"use strict";
// The way from an OPC UA call to the state machine: at once, or through a slow device's mailbox.

const { StatusCodes } = require("node-opcua");

class Commands {
  #pending = new Set();

  constructor({ reactionMs, otherReadings }) {
    this.reactionMs = reactionMs;
    // Eu.Doc.120 does not say how a refusal is answered.
    this.refusal = otherReadings ? StatusCodes.Good : StatusCodes.BadInvalidState;
  }

  /** Runs `action`, which returns whether it was accepted, and returns the status for the reply. */
  submit(action) {
    if (!this.reactionMs) return action() ? StatusCodes.Good : this.refusal;
    // Node fires timeouts of equal length in the order they were set.
    const timeout = setTimeout(() => {
      this.#pending.delete(timeout);
      action();
    }, this.reactionMs);
    this.#pending.add(timeout);
    return StatusCodes.Good;
  }

  clear() {
    this.#pending.forEach(clearTimeout);
    this.#pending.clear();
  }
}

module.exports = { Commands };
