"use strict";
// The OPC UA stack: its settings, its quirks, dialling, and what a reboot does to it.

const opcua = require("node-opcua");
const { DEVICE_URI } = require("./pki");
const { FIGURES } = require("./quirks");

const HOST = "127.0.0.1";
// The stack's own 5 s would outlast a scaled Con_tmax_SMI_Connection.
const REDIAL_MS = 50;
const LIMITED = [
  "maxNodesPerRead",
  "maxNodesPerBrowse",
  "maxNodesPerMethodCall",
  "maxNodesPerTranslateBrowsePathsToNodeIds",
  "maxMonitoredItemsPerCall",
];

function capabilities(quirks) {
  const settings = {};
  if (quirks.has("one-session")) settings.maxSessions = 1;
  if (quirks.has("slow-sampling")) settings.maxMonitoredItemsQueueSize = 1;
  if (quirks.has("small-bytestring")) settings.maxByteStringLength = FIGURES.byteString;
  if (quirks.has("hidden-limits")) {
    settings.operationLimits = Object.fromEntries(LIMITED.map((name) => [name, FIGURES.operations]));
  }
  return settings;
}

function smallMessages() {
  const buffer = 8192;
  return { receiveBufferSize: buffer, sendBufferSize: buffer, maxMessageSize: FIGURES.message, maxChunkCount: 3 };
}

/** The stack has no settings for these quirks, but grants whatever the request asks for. */
function reviseRequest(request, quirks) {
  if (quirks.has("paged-browse") && request instanceof opcua.BrowseRequest) {
    request.requestedMaxReferencesPerNode = Math.min(request.requestedMaxReferencesPerNode || Infinity, FIGURES.page);
  }
  if (quirks.has("slow-sampling")) {
    for (const item of request.itemsToCreate ?? request.itemsToModify ?? []) item.requestedParameters.queueSize = 1;
  }
  if (quirks.has("no-timestamps") && "timestampsToReturn" in request) {
    request.timestampsToReturn = opcua.TimestampsToReturn.Neither;
  }
}

class Server {
  #dialler = null;
  // The stack lists a socket only once it carries a secure channel.
  #accepted = new Set();

  constructor({ security, user, password, quirks }, certificateManager) {
    const [policy, mode = "None"] = security.split("/");
    this.quirks = quirks;
    this.stack = new opcua.OPCUAServer({
      host: HOST,
      port: 0,
      hostname: quirks.has("unresolvable-host") ? FIGURES.host : HOST,
      serverInfo: { applicationUri: DEVICE_URI, applicationName: "SMI device on node-opcua" },
      // Over None the stack takes a password only if it has a policy with which to encrypt it.
      securityPolicies: [opcua.SecurityPolicy[user && policy === "None" ? "Basic256Sha256" : policy]],
      securityModes: [opcua.MessageSecurityMode[mode]],
      serverCertificateManager: certificateManager,
      // The default one would be created in the home folder.
      userCertificateManager: certificateManager,
      allowAnonymous: !user,
      userManager: { isValidUser: (name, secret) => Boolean(user) && name === user && secret === password },
      serverCapabilities: capabilities(quirks),
      transportSettings: quirks.has("small-message") ? { adjustTransportLimits: smallMessages } : undefined,
    });
    this.stack.on("request", (request) => reviseRequest(request, quirks));
  }

  async start() {
    await this.stack.start();
    this.addressSpace = this.stack.engine.addressSpace;
    [this.endpoint] = this.stack.endpoints;
    this.endpoint._server.on("connection", (socket) => {
      this.#accepted.add(socket.once("close", () => this.#accepted.delete(socket)));
    });
    this.url = `opc.tcp://${HOST}:${this.endpoint.port}`;
    // The capability is only advertised; this is what the decoder enforces.
    if (this.quirks.has("small-bytestring")) opcua.BinaryStream.maxByteStringLength = FIGURES.byteString;
    if (this.quirks.has("hidden-limits")) {
      const limits = this.addressSpace.findNode(opcua.ObjectIds.Server_ServerCapabilities_OperationLimits);
      for (const property of limits.getProperties()) this.addressSpace.deleteNode(property);
    }
  }

  /** The stack's `reverseConnect` option dials for ever, so its manager is driven directly. */
  dial(endpointUrl) {
    const delay = this.quirks.has("slow-redial") ? FIGURES.redialMs : REDIAL_MS;
    // A new one each time: a restarted one would take its last socket's closing for a failed dial.
    this.#dialler = new opcua.ReverseConnectManager(
      {
        getDialEndpoint: () => this.endpoint,
        getServerUri: () => DEVICE_URI,
        getEndpointUrl: () => this.stack.getEndpointUrl(),
      },
      { connections: [{ endpointUrl }], reconnectDelay: delay, maxReconnectDelay: delay },
    );
    this.#dialler.start();
  }

  stopDialling() {
    this.#dialler?.stop();
    this.#dialler = null;
  }

  /** The peer hears nothing of a power cut until it sends, and then gets a reset. */
  cut() {
    const ofChannels = this.endpoint.getChannels().map(({ transport }) => transport?._socket);
    const sockets = new Set([...this.#accepted, ...ofChannels]);
    this.#accepted.clear();
    for (const socket of sockets) {
      if (!socket || socket.destroyed) continue;
      const destroy = socket.destroy.bind(socket);
      const reset = () => Object.assign(socket, { destroy }).resetAndDestroy();
      // The stack goes on to close it, which must not reach the peer.
      Object.assign(socket, { destroy: () => socket, end: () => socket, write: () => true });
      socket.removeAllListeners("data").on("error", () => {});
      socket.once("data", reset).once("end", reset);
    }
  }

  /** Drops every socket, session and subscription, with no OPC UA message. */
  down() {
    // Turns connections away but keeps the port, which another test could take if it were released.
    this.endpoint._server.maxConnections = -1;
    this.endpoint.killClientSockets(() => {});
    for (const session of Object.values(this.stack.engine._sessions)) this.closeSession(session);
  }

  closeSession(session) {
    if (this.stack.getSession(session.authenticationToken)) {
      this.stack.engine.closeSession(session.authenticationToken, true, "Terminated");
    }
  }

  listen() {
    this.down(); // a connection accepted just before the reboot may have got its channel since
    this.stack.setServerState(opcua.ServerState.NoConfiguration);
    this.endpoint._server.maxConnections = Infinity;
  }

  running() {
    this.stack.setServerState(opcua.ServerState.Running);
  }
}

module.exports = { HOST, Server };
