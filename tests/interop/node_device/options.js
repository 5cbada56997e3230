"use strict";
// The command line.

const path = require("node:path");
const { parseArgs } = require("node:util");
const { FAULTS } = require("./faults");
const { QUIRKS } = require("./quirks");

const POLICIES = ["Basic256Sha256", "Aes128_Sha256_RsaOaep", "Aes256_Sha256_RsaPss"];
const SECURITY = ["None", ...POLICIES.flatMap((policy) => [`${policy}/Sign`, `${policy}/SignAndEncrypt`])];

const USAGE = `usage: node main.js --dir DIR [OPTION]...

Serves an SMI device on 127.0.0.1, writes DIR/profile.toml and prints "ready".
Stops when standard input closes, or on SIGINT or SIGTERM.

  --edition E          bl4r4 (default) or bl4r3
  --scale N            device seconds in a wall second (default 10, at most 100)
  --security P/M       None (default), or a policy and Sign or SignAndEncrypt; the policies are
                       ${POLICIES.join(", ")}
  --user NAME          require this user, with the password in SMI_PASSWORD
  --reaction-ms N      reply to commands at once, and act N ms later
  --renamed            other node names, root path, literals and enumeration numbers
  --other-readings     take the other branch wherever the specification allows two
  --fault NAME         break one requirement; see --list-faults
  --quirk NAME         behave like some real server; repeatable; see --list-quirks
  --python PATH        the interpreter with which the profile runs bench.py`;

function oneOf(option, value, allowed) {
  if (!allowed.includes(value)) throw new Error(`--${option} ${value}: expected one of ${allowed.join(", ")}`);
  return value;
}

function between(option, text, low, high) {
  const value = text.trim() === "" ? NaN : Number(text);
  if (!(value >= low && value <= high)) throw new Error(`--${option} ${text}: expected ${low} to ${high}`);
  return value;
}

/** Returns the settings, or `{ print }` if the command line only asks for text. Throws on bad usage. */
function parseOptions(args) {
  const text = (fallback) => ({ type: "string", default: fallback });
  const flag = { type: "boolean", default: false };
  const { values } = parseArgs({
    args,
    options: {
      dir: { type: "string" },
      edition: text("bl4r4"),
      scale: text("10"),
      security: text("None"),
      user: { type: "string" },
      "reaction-ms": text("0"),
      renamed: flag,
      "other-readings": flag,
      fault: { type: "string" },
      quirk: { type: "string", multiple: true, default: [] },
      python: text(process.platform === "win32" ? "python" : "python3"),
      "list-faults": flag,
      "list-quirks": flag,
      help: flag,
    },
  });
  const table = (rows, prefix) => Object.entries(rows).map(([name, value]) => `${name}\t${prefix}${value}`);
  if (values.help) return { print: USAGE };
  if (values["list-faults"]) return { print: table(FAULTS, "Eu.Gen-SMI.").join("\n") };
  if (values["list-quirks"]) return { print: table(QUIRKS, "").join("\n") };
  if (!values.dir) throw new Error("--dir is required");
  if (values.user && !process.env.SMI_PASSWORD) throw new Error("--user needs a password in SMI_PASSWORD");

  return {
    dir: path.resolve(values.dir),
    edition: oneOf("edition", values.edition, ["bl4r3", "bl4r4"]),
    // Beyond 100 the shortest installation timer would race the installation itself.
    scale: between("scale", values.scale, 1, 100),
    security: oneOf("security", values.security, SECURITY),
    user: values.user,
    password: process.env.SMI_PASSWORD,
    reactionMs: between("reaction-ms", values["reaction-ms"], 0, 60_000),
    renamed: values.renamed,
    otherReadings: values["other-readings"],
    fault: values.fault === undefined ? null : oneOf("fault", values.fault, Object.keys(FAULTS)),
    quirks: new Set(values.quirk.map((name) => oneOf("quirk", name, Object.keys(QUIRKS)))),
    python: values.python,
  };
}

module.exports = { parseOptions };
