"use strict";
// Writes profile.toml.

const fs = require("node:fs");
const path = require("node:path");
const { ITEMS } = require("./smi");
const { BASELINE } = require("./timers");

const pairs = (object) => Object.entries(object).map(([key, value]) => `${key} = ${toml(value)}`);

// JSON's strings, numbers and booleans are TOML's too.
function toml(value) {
  if (Array.isArray(value)) return `[${value.map(toml).join(", ")}]`;
  return typeof value === "object" ? `{ ${pairs(value).join(", ")} }` : JSON.stringify(value);
}

const table = (header, entries) => [header, ...pairs(entries)].join("\n");

function writeProfile(options, { names, connection, payloads, controlPort, actions }) {
  const { edition, scale, security, user, python, dir } = options;
  const clock = scale === 1 ? { kind: "real" } : { kind: "scaled", scale };
  const renames = Object.keys(names.changed).length ? [table("[binding.names]", names.changed)] : [];
  const tables = [
    "format = 1",
    table("[device]", {
      name: "SMI device on node-opcua",
      supplier: "smi-conformance tests",
      software_version: "1.0",
      edition,
      suites: ["smi"],
      packages: ["basic", "preloading"],
    }),
    table("[connection]", { security, ...connection, ...(user && { user, password_env: "SMI_PASSWORD" }) }),
    table("[timers]", BASELINE),
    table("[clock]", { ...clock, tolerance: 0.3 }),
    table("[binding]", { root: names.root.join("/") }),
    ...renames,
    ...ITEMS.map(({ name, reboots }) => table("[[items]]", { name, ...payloads[name], reboots })),
    table("[bench]", {
      kind: "command",
      // Isolated and without site-packages, it starts in a fraction of the timers' tolerance.
      command: [python, "-I", "-S", path.join(__dirname, "bench.py"), String(controlPort)],
      actions,
    }),
  ];
  fs.writeFileSync(path.join(dir, "profile.toml"), `${tables.join("\n\n")}\n`);
}

module.exports = { writeProfile };
