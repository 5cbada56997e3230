"use strict";
// The four configurable time values (Eu.Gen-SMI.220 to 223), in device seconds.

const RULES = {
  smi_connection: { step: 1, max: 60, fallback: 20 },
  response_mdm: { step: 1, max: 30, fallback: 10 },
  data_transmission: { step: 60, max: 1800, fallback: 300, perItem: true },
  data_installation: { step: 30, max: 300, fallback: 60, perItem: true },
};

const BASELINE = { smi_connection: 20, response_mdm: 10, data_transmission: 60, data_installation: 30 };

class Timers {
  constructor({ edition, scale, fault }, itemNames) {
    this.scale = scale;
    this.fault = fault;
    this.itemNames = edition === "bl4r4" ? itemNames : [];
    this.restore();
    this.load();
  }

  restore() {
    this.stored = { ...BASELINE };
  }

  /** Settings take effect at boot, which is the latest that a bench may apply them. */
  load() {
    this.active = { ...this.stored };
  }

  /** Stores all of the `[ITEM.]NAME=SECONDS` settings or none. Returns the first one refused, if any. */
  store(settings) {
    const next = { ...this.stored };
    for (const setting of settings) {
      const [, key, item, name, value] = /^((?:(\w+)\.)?(\w+))=(.+)$/.exec(setting) ?? [];
      if (!Object.hasOwn(RULES, name)) return setting;
      if (item && !(RULES[name].perItem && this.itemNames.includes(item))) return setting;
      if (value === "default") delete next[key];
      else if (this.#legal(name, Number(value))) next[key] = Number(value);
      else return setting;
    }
    this.stored = next;
    return undefined;
  }

  wallMs(name, item) {
    return (this.#seconds(name, item) * 1000) / this.scale;
  }

  #legal(name, seconds) {
    const { step, max } = RULES[name];
    if (this.fault === "transmission-range-short" && seconds > 900) return false;
    return seconds >= step && seconds <= max && seconds % step === 0;
  }

  #seconds(name, item) {
    const configured = this.active[`${item}.${name}`] ?? this.active[name];
    const seconds = configured ?? RULES[name].fallback;
    if (this.fault === "installation-default-wrong" && name === "data_installation") return configured ?? 30;
    if (this.fault === "response-setting-ignored" && name === "response_mdm") return 10;
    if (this.fault === "connection-setting-capped" && name === "smi_connection") return Math.min(seconds, 30);
    return seconds;
  }
}

module.exports = { BASELINE, Timers };
