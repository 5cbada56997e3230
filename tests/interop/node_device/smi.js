"use strict";
// F_SMI_EfeS. Numbers in comments are Eu.Gen-SMI IDs.
// Where Eu.Doc.120 is ambiguous the state machine is taken by the letter, unless `this.other` is set.

const { EventEmitter } = require("node:events");
const { inspect } = require("./payloads");

const INSTALL_MS = 200;
const BASELINE = { version: "1.0", fingerprint: "as delivered" };
const ITEMS = [
  { name: "Configuration", reboots: false },
  { name: "Firmware", reboots: true },
];
const DATA_UPDATE = ["IDLE", "PRELOADING", "ACTIVATING"];

/**
 * A command returns whether it was accepted.
 * Events: "show" (variable, value, item name or undefined), "dial" (on or off).
 */
class Smi extends EventEmitter {
  /** F_EST_EfeS, which sets this itself. */
  est = null;

  #timeouts = [];
  #item = null;
  #transfer = null;
  #updateStarted = 0;
  #maintenance = false;

  constructor({ edition, fault, otherReadings }, timers, publicKey) {
    super();
    this.bl4r4 = edition === "bl4r4";
    this.fault = fault;
    this.other = otherReadings;
    this.timers = timers;
    this.publicKey = publicKey;
    this.state = "OFF";
    this.items = ITEMS.map((item) => ({ ...item }));
    this.restore();
  }

  restore() {
    this.stallNext = false;
    for (const item of this.items) {
      Object.assign(item, { current: BASELINE, staged: null, rejected: null, atBoot: null });
    }
  }

  powerOff() {
    this.#enter("OFF");
  }

  powerOn() {
    for (const item of this.items) {
      item.current = item.atBoot ?? item.current;
      item.atBoot = null;
      this.#show("CurrentVersion", item.current.version, item);
      this.#stage(item, this.other ? null : item.staged);
      this.#show("PreloadState", this.other ? "na" : "NotYetPreloadable", item);
      this.#show("ActivationState", this.other ? "na" : "NotYetActivatable", item);
    }
    this.#disconnected(); // 113
  }

  // From F_EST_EfeS.

  readyForMaintenance() {
    if (this.state === "NONE") {
      this.#enter("DIALLING"); // 115
      if (this.fault !== "no-reverse-connect") this.emit("dial", true); // 159
      if (this.fault === "connection-timer-never") return;
      this.#after(this.timers.wallMs("smi_connection"), () => {
        this.#disconnected(); // 109
        this.est.dataUpdateFinished();
      });
    } else if (this.state === "CONNECTED") {
      this.#setMaintenance(true, this.fault !== "no-maintenance-when-connected"); // 123
      this.#initialise();
    } else if (this.other && this.#updating) {
      this.#setMaintenance(true);
    }
  }

  dataUpdateStop() {
    if (this.#updating && this.fault !== "stop-ignored") {
      this.#leaveUpdate(); // 68
      this.#forgetItemStates();
      this.est.dataUpdateFinished();
    } else if (this.other && this.state === "DIALLING") {
      this.#disconnected();
    }
  }

  // From the MDM, named as the methods are.

  RegistrationsReady() {
    if (this.state === "NONE") {
      this.#enter("CONNECTED"); // 120
    } else if (this.state === "DIALLING") {
      this.#setMaintenance(true, this.fault !== "no-maintenance-on-registration"); // 110
      this.#initialise();
    } else {
      return false;
    }
    return true;
  }

  StartAsyncPreload() {
    if (this.state !== "CONNECTED") return false;
    if (this.fault === "async-preload-shows-maintenance") this.#show("OperationState", "Maintenance");
    this.#initialise(); // 124
    return true;
  }

  MDMSafeMaintenance() {
    return this.state === "CONNECTED" && this.est.commandedMaintenance(); // 126
  }

  MDMRequestReset() {
    const heard = this.state === "CONNECTED" || (this.other && this.#updating);
    return heard && this.est.triggeredReset(); // 160
  }

  MaintainingFinished() {
    if (this.state !== "IDLE") return false;
    if (this.fault !== "finished-ignored") this.#finish(); // 79
    return true;
  }

  AbortUpdateProcess() {
    const item = this.#item;
    if (this.state === "PRELOADING") {
      this.#abortPreload(this.fault === "abort-keeps-readiness"); // 99
    } else if (this.state === "ACTIVATING") {
      if (this.fault === "abort-does-not-stop-installation" && item.staged) this.#commit(item, item.staged);
      this.#endActivation("ActivationAborted"); // 89
    } else {
      return false;
    }
    return true;
  }

  PreloadStarted(item) {
    if (this.state !== "IDLE") return false;
    this.#enter("PRELOADING", item); // 80
    if (this.fault !== "preloading-not-reported") this.#show("PreloadState", "Preloading", item); // 96
    this.#timeTransmission();
    return true;
  }

  PreloadFinished(item) {
    if (!this.#preloading(item)) return false;
    const found = this.#transfer && inspect(this.#transfer.bytes(), item.name, this.publicKey); // 98, 182
    const intact = found?.intact || this.fault === "no-hash-check";
    const authentic = found?.authentic || this.fault === "no-signature-check";
    if (found && intact && authentic) {
      this.#stage(item, found.data); // 208
      const shown = this.fault === "acceptance-not-reported" ? "ReadyForPreload" : "NotYetPreloadable";
      this.#show("PreloadState", shown, item);
      this.#show("ActivationState", "ReadyForActivation", item);
      this.#idle();
    } else {
      if (this.fault === "rejected-data-activatable") item.rejected = found?.data;
      this.#abortPreload(false, this.fault === "rejection-not-reported" ? "ReadyForPreload" : undefined); // 207
    }
    return true;
  }

  Activate(item) {
    const allowed = this.bl4r4 ? this.#maintenance : this.est.state === "WAITING_FOR_DATA_UPDATE";
    if (this.state !== "IDLE" || !(allowed || this.fault === "activate-outside-maintenance")) return false;
    const data = item.staged ?? item.rejected;
    if (this.other && !data) return false;

    this.#enter("ACTIVATING", item); // 81
    if (this.fault !== "activating-not-reported") this.#show("ActivationState", "Activating", item); // 86
    if (this.fault !== "installation-timer-never") {
      const limit = this.timers.wallMs("data_installation", item.name);
      this.#after(limit, () => this.#endActivation("ActivationAborted")); // 85
    }
    if (this.stallNext) this.stallNext = false;
    else if (data && item.reboots && this.other) this.#installed(item, data); // the boot loader installs
    else this.#after(INSTALL_MS, () => this.#installed(item, data));
    return true;
  }

  // From the file and the connection.

  fileOpened(item, transfer) {
    if (!(this.bl4r4 ? this.PreloadStarted(item) : this.#preloading(item))) return false;
    this.#transfer = transfer;
    return true;
  }

  fileWritten(transfer) {
    if (transfer === this.#transfer && this.fault === "write-restarts-transmission-timer") {
      this.#cancelTimeouts();
      this.#timeTransmission();
    }
    return true;
  }

  fileClosed(item, transfer) {
    if (this.bl4r4 && transfer === this.#transfer) this.PreloadFinished(item);
    return true;
  }

  /** The prose for Con_tmax_Response_MDM lets any action of the MDM restart it; the diagram does not. */
  mdmActed() {
    if (this.other && this.state === "IDLE") this.#idle();
  }

  connectionClosed() {
    if (this.other && this.#updating) {
      this.AbortUpdateProcess();
      this.#finish();
    }
    if (this.state === "CONNECTED" && this.fault !== "close-unnoticed") this.#disconnected(); // 125
  }

  get #updating() {
    return DATA_UPDATE.includes(this.state);
  }

  #preloading(item) {
    return this.state === "PRELOADING" && this.#item === item;
  }

  /** Whatever belonged to the state being left ends here: its timers, its dialling, its transfer. */
  #enter(state, item = null) {
    this.#cancelTimeouts();
    if (this.state === "DIALLING") this.emit("dial", false);
    this.#transfer?.abandon();
    this.#transfer = null;
    this.#item = item;
    this.state = state;
  }

  #after(ms, action) {
    this.#timeouts.push(setTimeout(action, ms));
  }

  #cancelTimeouts() {
    this.#timeouts.splice(0).forEach(clearTimeout);
  }

  #show(variable, value, item) {
    if (variable === "PreloadState") item.preloadState = value;
    this.emit("show", variable, value, item?.name);
  }

  #setMaintenance(on, shown = true) {
    this.#maintenance = on;
    if (shown) this.#show("OperationState", on ? "Maintenance" : "NotMaintenance");
  }

  /** An item is ready for activation exactly while it has staged data. */
  #stage(item, data) {
    item.staged = data;
    this.#show("PreloadedVersion", data?.version ?? "", item);
  }

  #disconnected() {
    this.#enter("NONE");
    this.#setMaintenance(false); // 116
    this.#show("UpdateInitState", false);
  }

  #initialise() {
    for (const item of this.items) {
      const stale = this.fault === "stale-preload-state" && item.preloadState === "PreloadingAborted";
      // SD 1.2.3 shows a preloaded item as NotYetPreloadable, against 157.
      const shown = this.other && item.staged ? "NotYetPreloadable" : "ReadyForPreload";
      if (!stale) this.#show("PreloadState", shown, item);
      this.#show("ActivationState", item.staged ? "ReadyForActivation" : "NotYetActivatable", item);
    }
    if (this.fault !== "init-never-reported") this.#show("UpdateInitState", true); // 73
    this.#updateStarted = performance.now();
    this.#idle();
  }

  #idle() {
    this.#enter("IDLE");
    let ms = this.timers.wallMs("response_mdm");
    if (this.fault === "response-timer-late") ms *= 2;
    if (this.fault === "response-timer-not-restarted") ms -= performance.now() - this.#updateStarted;
    this.#after(Math.max(ms, 0), () => this.#finish()); // 75
  }

  #timeTransmission() {
    this.#after(this.timers.wallMs("data_transmission", this.#item.name), () => this.#abortPreload()); // 95
  }

  #abortPreload(keepReadiness = false, shown = "PreloadingAborted") {
    const item = this.#item;
    if (!keepReadiness) this.#stage(item, null);
    this.#show("PreloadState", shown, item);
    if (this.other && !item.staged) this.#show("ActivationState", "NotYetActivatable", item);
    this.#idle();
  }

  #commit(item, data) {
    item.current = data;
    this.#show("CurrentVersion", data.version, item);
    if (this.other) this.#stage(item, null);
  }

  #installed(item, data) {
    if (!data) {
      this.#endActivation("ActivationAborted"); // 183, since 81 does not look at readiness
    } else if (item.reboots && this.fault !== "no-reboot") {
      item.atBoot = data;
      this.#leaveUpdate(); // 87
      this.#forgetItemStates();
      this.est.rebootRequired();
    } else {
      this.#commit(item, data);
      const silent = this.fault === "activation-end-not-reported";
      this.#endActivation(silent ? "Activating" : "NotYetActivatable"); // 88
    }
  }

  #endActivation(shown) {
    this.#show("ActivationState", shown, this.#item);
    this.#idle(); // 83
  }

  #finish() {
    this.#leaveUpdate(this.fault === "init-flag-sticks"); // 67
    this.est.dataUpdateFinished();
  }

  #leaveUpdate(keepInitFlag = false) {
    this.#enter("CONNECTED");
    if (!keepInitFlag) this.#show("UpdateInitState", false);
    if (this.bl4r4) this.#setMaintenance(false);
  }

  /** The item states after 68 and 87 are not specified. */
  #forgetItemStates() {
    if (!this.other) return;
    for (const item of this.items) {
      this.#show("PreloadState", "na", item);
      this.#show("ActivationState", "na", item);
    }
  }
}

module.exports = { ITEMS, Smi };
