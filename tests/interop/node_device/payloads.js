"use strict";
// A payload is a line of JSON (item, version, SHA-256 of the body), its Ed25519 signature, then the body.

const crypto = require("node:crypto");
const fs = require("node:fs");
const path = require("node:path");

const SIGNATURE_BYTES = 64;
const BODY_BYTES = 150_000; // more than two writes of 64 KiB

const digest = (bytes) => crypto.createHash("sha256").update(bytes).digest("hex");

function pack(item, version, privateKey) {
  const body = crypto.randomBytes(BODY_BYTES);
  const header = Buffer.from(`${JSON.stringify({ item, version, sha256: digest(body) })}\n`);
  return Buffer.concat([header, crypto.sign(null, header, privateKey), body]);
}

/** Says what `bytes` claim to be and which checks they pass, or null if they are no payload for `item`. */
function inspect(bytes, item, publicKey) {
  const header = bytes.subarray(0, bytes.indexOf("\n") + 1);
  const bodyStart = header.length + SIGNATURE_BYTES;
  let claim;
  try {
    claim = JSON.parse(header.toString());
  } catch {
    return null;
  }
  if (claim?.item !== item || typeof claim.version !== "string" || bytes.length < bodyStart) return null;
  return {
    data: { version: claim.version, fingerprint: digest(bytes) },
    intact: digest(bytes.subarray(bodyStart)) === claim.sha256,
    authentic: crypto.verify(null, header, publicKey, bytes.subarray(header.length, bodyStart)),
  };
}

/** Writes each item's payloads. Returns the key that the device trusts, and the files relative to `dir`. */
function writePayloads(dir, items) {
  const supplier = crypto.generateKeyPairSync("ed25519");
  const stranger = crypto.generateKeyPairSync("ed25519");
  fs.mkdirSync(path.join(dir, "payloads"), { recursive: true });
  const files = {};
  for (const { name } of items) {
    const write = (label, bytes) => {
      const file = `payloads/${name.toLowerCase()}-${label}.bin`;
      fs.writeFileSync(path.join(dir, file), bytes);
      return file;
    };
    const damaged = pack(name, "8.0", supplier.privateKey);
    damaged[damaged.length - 1] ^= 1;
    files[name] = {
      good: ["2.0", "3.0"].map((version) => ({
        file: write(version, pack(name, version, supplier.privateKey)),
        version,
      })),
      damaged: write("damaged", damaged),
      forged: write("forged", pack(name, "9.0", stranger.privateKey)),
    };
  }
  return { publicKey: supplier.publicKey, files };
}

module.exports = { inspect, writePayloads };
