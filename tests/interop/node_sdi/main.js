"use strict";
// A Generic IO device on node-opcua, made from the types of any SDI NodeSet.
// Usage: node main.js FOLDER NODESET [QUIRK...]. It prints its endpoint and its bench's port as one line of JSON.

const { createRequire } = require("node:module");
const path = require("node:path");

const fromDevice = createRequire(path.join(__dirname, "..", "node_device", "main.js"));
const opcua = fromDevice("node-opcua");
const { serveControl } = fromDevice("./control");
const { buildDevice } = require("./model");

const HOST = "127.0.0.1";
const FEW = 7;
const BOOT_MS = 300;

function capabilities(quirks) {
  if (!quirks.has("small")) return {};
  const limits = ["maxNodesPerRead", "maxNodesPerBrowse", "maxMonitoredItemsPerCall"];
  return {
    maxSessions: 1,
    maxMonitoredItemsPerSubscription: 3,
    operationLimits: Object.fromEntries(limits.map((name) => [name, FEW])),
  };
}

/** Drops every socket and session, and turns connections away for a while. */
function reboot(server) {
  const [endpoint] = server.endpoints;
  endpoint._server.maxConnections = -1;
  endpoint.killClientSockets(() => {});
  for (const session of Object.values(server.engine._sessions)) {
    server.engine.closeSession(session.authenticationToken, true, "Terminated");
  }
  setTimeout(() => (endpoint._server.maxConnections = Infinity), BOOT_MS);
}

async function main(folder, nodeset, ...words) {
  const quirks = new Set(words);
  const certificates = new opcua.OPCUACertificateManager({ rootFolder: path.join(folder, "pki") });
  const server = new opcua.OPCUAServer({
    host: HOST,
    hostname: HOST,
    port: 0,
    nodeset_filename: [opcua.nodesets.standard, nodeset],
    securityPolicies: [opcua.SecurityPolicy.None],
    securityModes: [opcua.MessageSecurityMode.None],
    serverCertificateManager: certificates,
    userCertificateManager: certificates,
    serverCapabilities: capabilities(quirks),
  });
  server.on("request", (request) => {
    if (quirks.has("small") && request instanceof opcua.BrowseRequest) request.requestedMaxReferencesPerNode = FEW;
  });
  await server.initialize();
  const actions = buildDevice(opcua, server.engine.addressSpace, quirks);
  actions.restore = () => reboot(server);
  await server.start();
  const answering = Object.entries(actions).map(([name, act]) => [
    name,
    (...words) => {
      act(...words);
      return { status: 0, text: "" };
    },
  ]);
  const bench = await serveControl(HOST, Object.fromEntries(answering));
  process.stdout.write(`${JSON.stringify({ endpoint: `opc.tcp://${HOST}:${server.endpoints[0].port}`, bench })}\n`);
}

// The stack logs to standard output, which is kept for the one line.
console.log = console.error;
process.stdin.on("end", () => process.exit(0)).resume();
main(...process.argv.slice(2)).catch((error) => {
  console.error(error);
  process.exit(1);
});
