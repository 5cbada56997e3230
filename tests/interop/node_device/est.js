"use strict";
// F_EST_EfeS, the device's life cycle. An input returns whether it had an effect.

const { EventEmitter } = require("node:events");
const { FIGURES } = require("./quirks");

const BOOT_MS = 150;
// Lets the reply to the command that causes a reboot leave first.
const REPLY_MS = 20;

/** Events, in the order of a boot: "cut" if the power was, "down", "listening", "running". */
class Est extends EventEmitter {
  state = "NO_OPERATING_VOLTAGE";
  #bootStep = null;

  constructor({ fault, quirks }, smi, timers) {
    super();
    this.fault = fault;
    this.earlyMs = quirks.has("early-sessions") ? FIGURES.earlyMs : 0;
    this.smi = smi;
    this.timers = timers;
    smi.est = this;
  }

  // From F_SMI_EfeS.

  dataUpdateFinished() {
    return this.#move(["WAITING_FOR_DATA_UPDATE"], "WAITING_FOR_PDI_OR_MAINTENANCE");
  }

  commandedMaintenance() {
    const from = ["WAITING_FOR_PDI_OR_MAINTENANCE"];
    if (this.fault === "maintenance-while-operational") from.push("OPERATIONAL");
    return this.#awaitUpdate(from);
  }

  triggeredReset() {
    if (this.fault === "reset-ignored") return true;
    return (this.state === "FALLBACK_MODE" || this.fault === "reset-in-any-state") && this.#boot(REPLY_MS);
  }

  rebootRequired() {
    return this.#waiting && this.#boot(REPLY_MS);
  }

  // From the bench.

  /** The Data_Update_Stop that goes with a reset cannot be seen: the connection drops first. */
  reset() {
    return this.#boot(0);
  }

  powerCycle() {
    this.emit("cut");
    return this.#boot(0);
  }

  safetyFault() {
    const stop = this.#waiting;
    this.state = "FALLBACK_MODE";
    if (stop) this.smi.dataUpdateStop();
    return true;
  }

  startPdi() {
    return this.#move(["WAITING_FOR_PDI_OR_MAINTENANCE"], "WAITING_FOR_PDI");
  }

  connectPdi() {
    return this.#move(["WAITING_FOR_PDI_OR_MAINTENANCE", "WAITING_FOR_PDI"], "OPERATIONAL");
  }

  closePdi() {
    return this.#move(["WAITING_FOR_PDI", "OPERATIONAL"], "WAITING_FOR_PDI_OR_MAINTENANCE");
  }

  releasePdi() {
    return this.#awaitUpdate(["WAITING_FOR_PDI", "OPERATIONAL"]);
  }

  get #waiting() {
    return this.state.startsWith("WAITING");
  }

  #move(from, to) {
    if (!from.includes(this.state)) return false;
    this.state = to;
    return true;
  }

  #awaitUpdate(from) {
    if (!this.#move(from, "WAITING_FOR_DATA_UPDATE")) return false;
    this.smi.readyForMaintenance();
    return true;
  }

  #boot(graceMs) {
    this.state = "BOOTING";
    this.smi.powerOff();
    this.#step(graceMs, () => {
      this.emit("down");
      this.#step(BOOT_MS, () => {
        this.emit("listening");
        this.#step(this.earlyMs, () => {
          this.timers.load();
          this.smi.powerOn();
          this.emit("running");
          this.#awaitUpdate(["BOOTING"]); // not after a safety fault during the boot
        });
      });
    });
    return true;
  }

  /** A new boot cancels the one under way. */
  #step(ms, action) {
    clearTimeout(this.#bootStep);
    if (ms) this.#bootStep = setTimeout(action, ms);
    else action();
  }
}

module.exports = { Est };
