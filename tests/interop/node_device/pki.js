"use strict";
// Certificates for both ends, kept under the device's folder.

const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { X509Certificate } = require("node:crypto");
const { OPCUACertificateManager } = require("node-opcua");

const DEVICE_URI = "urn:smi-conformance:node-device";
const MDM_URI = "urn:smi-conformance:node-device:mdm";

async function identity(dir, name, applicationUri) {
  const manager = new OPCUACertificateManager({
    rootFolder: path.join(dir, "pki", name),
    automaticallyAcceptUnknownCertificate: false,
    disableFileWatchers: true,
  });
  await manager.initialize();
  const pemFile = path.join(manager.rootDir, "own", "certs", "certificate.pem");
  if (!fs.existsSync(pemFile)) {
    await manager.createSelfSignedCertificate({
      applicationUri,
      subject: `/CN=${name}/O=smi-conformance tests`,
      dns: ["localhost", os.hostname()],
      ip: ["127.0.0.1"],
      startDate: new Date(Date.now() - 86_400_000),
      validity: 365,
      outputFile: pemFile,
    });
  }
  const der = new X509Certificate(fs.readFileSync(pemFile)).raw;
  fs.writeFileSync(path.join(dir, "pki", `${name}.der`), der);
  return { manager, der };
}

/** Returns the device's certificate manager, and the profile's entries for the MDM's side. */
async function createPki({ dir, security, user }) {
  const device = await identity(dir, "device", DEVICE_URI);
  const trusted = ["pki/device.der"];
  if (security === "None") return { manager: device.manager, entries: user ? { trusted } : {} };

  const mdm = await identity(dir, "mdm", MDM_URI);
  fs.copyFileSync(mdm.manager.privateKey, path.join(dir, "pki", "mdm.pem"));
  await mdm.manager.dispose();
  await device.manager.trustCertificate(mdm.der);
  return {
    manager: device.manager,
    entries: { certificate: "pki/mdm.der", private_key: "pki/mdm.pem", trusted },
  };
}

module.exports = { DEVICE_URI, createPki };
