"use strict";
// Firmware mistakes, each with the number of the one Eu.Gen-SMI requirement that it breaks.

const FAULTS = {
  "no-reverse-connect": 159, // waits for the MDM to connect instead
  "connection-timer-never": 109,
  "no-maintenance-on-registration": 110, // acts as in Maintenance, but does not show it
  "no-maintenance-when-connected": 123, // the same, on the other way in
  "async-preload-shows-maintenance": 124,
  "close-unnoticed": 125, // so it does not dial at the next maintenance
  "maintenance-while-operational": 126,
  "reset-in-any-state": 160,
  "reset-ignored": 160,
  "stale-preload-state": 157, // PreloadingAborted survives into the next update
  "init-never-reported": 73,
  "response-timer-late": 75, // twice the configured time
  "response-timer-not-restarted": 75, // still counts from the start of the update after an item
  "finished-ignored": 79, // the response timer hides it from a patient MDM
  "activate-outside-maintenance": 81,
  "preloading-not-reported": 96,
  "write-restarts-transmission-timer": 95, // only a trickling transfer shows it
  "abort-keeps-readiness": 99, // only shows if the item was ready before
  "rejection-not-reported": 207, // goes back to ReadyForPreload
  "acceptance-not-reported": 208, // likewise
  "no-hash-check": 182,
  "no-signature-check": 182,
  "rejected-data-activatable": 183, // reports the rejection, but installs the data if asked
  "activating-not-reported": 86,
  "installation-timer-never": 85,
  "abort-does-not-stop-installation": 89, // reports ActivationAborted, then installs anyway
  "activation-end-not-reported": 88,
  "no-reboot": 87,
  "init-flag-sticks": 67,
  "stop-ignored": 68,
  "installation-default-wrong": 220, // 30 s
  "transmission-range-short": 221, // refuses more than 900 s
  "response-setting-ignored": 222, // accepts any legal value, and keeps 10 s
  "connection-setting-capped": 223, // accepts up to 60 s, and uses at most 30 s
};

module.exports = { FAULTS };
