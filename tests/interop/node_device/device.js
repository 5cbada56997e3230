"use strict";
// Wires the parts together.

const { once } = require("node:events");
const net = require("node:net");
const { CallRequest, ReadRequest } = require("node-opcua");
const { Commands } = require("./commands");
const { benchActions, serveControl } = require("./control");
const { Est } = require("./est");
const { PreloadFile } = require("./file");
const { Model } = require("./model");
const { makeNames } = require("./names");
const { writePayloads } = require("./payloads");
const { createPki } = require("./pki");
const { writeProfile } = require("./profile");
const { HOST, Server } = require("./server");
const { ITEMS, Smi } = require("./smi");
const { Timers } = require("./timers");

async function freePort() {
  const probe = net.createServer();
  await once(probe.listen(0, HOST), "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** Whether a request is the MDM's own doing, as against a keep-alive. */
function isAction(request, namespace) {
  if (request instanceof CallRequest) return true;
  return request instanceof ReadRequest && request.nodesToRead?.some(({ nodeId }) => nodeId.namespace === namespace);
}

/** Resolves once the device has booted and its profile is written. */
async function startDevice(options) {
  const payloads = writePayloads(options.dir, ITEMS);
  const pki = await createPki(options);
  const server = new Server(options, pki.manager);
  await server.start();

  const names = makeNames(options);
  const timers = new Timers(options, Object.keys(payloads.files));
  const smi = new Smi(options, timers, payloads.publicKey);
  const est = new Est(options, smi, timers);
  const commands = new Commands(options);
  const files = new Map(smi.items.map((item) => [item, new PreloadFile(options, item, smi, commands)]));

  // The SMI connection is the session that registered last, so an onlooker's leaving closes nothing.
  let mdm = null;
  const model = new Model(options, names, server.addressSpace, files, (name, item, session) => {
    if (name === "RegistrationsReady") mdm = session;
    return commands.submit(() => smi[name](item));
  });
  server.stack.on("session_closed", (session) => {
    for (const file of files.values()) file.release(session);
    if (mdm && session !== mdm) return;
    mdm = null;
    commands.submit(() => smi.connectionClosed());
  });
  server.stack.on("request", (request) => {
    if (isAction(request, model.namespace.index)) smi.mdmActed();
  });
  if (options.otherReadings) {
    // A dropped socket ends the session at once, instead of at its timeout.
    server.stack.on("session_activated", (session) => {
      session.channel.once("abort", () => setImmediate(() => server.closeSession(session)));
    });
  }

  const actions = benchActions(est, smi, timers);
  const controlPort = await serveControl(HOST, actions);
  const listen = `${HOST}:${await freePort()}`;

  smi.on("show", (...change) => model.show(...change));
  smi.on("dial", (on) => (on ? server.dial(`opc.tcp://${listen}`) : server.stopDialling()));
  est.on("cut", () => server.cut());
  est.on("down", () => server.down());
  est.on("listening", () => {
    server.listen();
    if (options.quirks.has("moving-nodes")) model.build();
  });
  est.on("running", () => {
    commands.clear(); // nothing sent before or during a boot is acted on after it
    server.running();
  });

  writeProfile(options, {
    names,
    connection: { endpoint: server.url, listen, ...pki.entries },
    payloads: payloads.files,
    controlPort,
    actions: Object.keys(actions),
  });
  est.reset();
  await once(est, "running");
}

module.exports = { startDevice };
