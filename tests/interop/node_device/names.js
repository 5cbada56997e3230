"use strict";
// What the device calls things on the wire. The rest of the code uses the default names.

const ENUMERATIONS = {
  OperationState: ["NotMaintenance", "Maintenance"],
  PreloadState: ["na", "NotYetPreloadable", "ReadyForPreload", "Preloading", "PreloadingAborted"],
  ActivationState: ["na", "NotYetActivatable", "ReadyForActivation", "Activating", "ActivationAborted"],
};

const RENAMED = {
  OperationState: "Mode",
  UpdateInitState: "LoaderReady",
  RegistrationsReady: "Subscribed",
  MaintainingFinished: "EndService",
  MDMSafeMaintenance: "BeginService",
  MDMRequestReset: "Restart",
  StartAsyncPreload: "BeginBackgroundLoad",
  AbortUpdateProcess: "Cancel",
  PreloadState: "LoadStatus",
  ActivationState: "InstallStatus",
  CurrentVersion: "RunningRevision",
  PreloadedVersion: "StagedRevision",
  PreloadFile: "Image",
  Activate: "Install",
  NotMaintenance: "InService",
  Maintenance: "OutOfService",
  NotYetPreloadable: "LoadClosed",
  ReadyForPreload: "LoadOpen",
  Preloading: "Loading",
  PreloadingAborted: "LoadFailed",
  NotYetActivatable: "NothingStaged",
  ReadyForActivation: "Staged",
  Activating: "Installing",
  ActivationAborted: "InstallFailed",
};
const RENAMED_BL4R3 = { PreloadStarted: "BeginLoad", PreloadFinished: "EndLoad" };

// Eu.Doc.120 uses these spellings too.
const OTHER_SPELLINGS = {
  UpdateInitState: "UpdateIniState",
  ReadyForPreload: "ReadyForPreloading",
  ReadyForActivation: "readyForActivation",
};

function makeNames({ renamed, otherReadings, edition }) {
  let changed = otherReadings ? OTHER_SPELLINGS : {};
  if (renamed) changed = { ...RENAMED, ...(edition === "bl4r3" ? RENAMED_BL4R3 : {}) };
  return {
    changed,
    root: renamed ? ["Plant", "Service", "Loader"] : ["SMI"],
    of: (name) => changed[name] ?? name,
    // Renamed numbers have gaps and run backwards, so a position in the list is no guide.
    number(enumeration, literal) {
      const index = ENUMERATIONS[enumeration].indexOf(literal);
      return renamed ? 50 - 10 * index : index;
    },
  };
}

module.exports = { ENUMERATIONS, makeNames };
