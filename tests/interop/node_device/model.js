"use strict";
// The SMI nodes in the address space.

const { DataType, StatusCodes, Variant } = require("node-opcua");
const { ENUMERATIONS } = require("./names");
const { FIGURES } = require("./quirks");

const ROOT_METHODS = [
  "RegistrationsReady",
  "MaintainingFinished",
  "MDMSafeMaintenance",
  "MDMRequestReset",
  "StartAsyncPreload",
  "AbortUpdateProcess",
];
const ITEM_METHODS = { bl4r3: ["Activate", "PreloadStarted", "PreloadFinished"], bl4r4: ["Activate"] };
const ROOT_VARIABLES = ["OperationState", "UpdateInitState"];
const ITEM_VARIABLES = ["PreloadState", "ActivationState", "CurrentVersion", "PreloadedVersion"];
const FILE_METHODS = ["Open", "Write", "Close"];
const MORE_FILE_METHODS = ["Read", "GetPosition", "SetPosition"];

class Model {
  #variables = new Map();
  // By object node. A method node may be shared, so only the object says whom a call is for.
  #handlers = new Map();
  #enumerations = {};
  #shared = [];
  #root = null;
  #started = new Date();

  /** `command(name, item, session)` carries out a method other than a file's. `files` is by item. */
  constructor(options, names, addressSpace, files, command) {
    Object.assign(this, { options, names, files, command, quirks: options.quirks });
    this.namespace = addressSpace.registerNamespace("urn:smi-conformance:node-device:smi");
    this.fileType = addressSpace.findObjectType("FileType");
    for (const name of Object.keys(ENUMERATIONS)) this.#enumerations[name] = this.#addEnumeration(name);

    this.itemType = this.namespace.addObjectType({ browseName: "UpdateableItemType" });
    if (this.quirks.has("shared-methods")) {
      for (const name of ITEM_METHODS[options.edition]) this.#addMethod(this.itemType, name);
      for (const name of [...FILE_METHODS, ...MORE_FILE_METHODS]) {
        this.#bind(this.fileType.getMethodByName(name), name);
      }
    }
    this.parent = addressSpace.rootFolder.objects;
    for (const browseName of names.root.slice(0, -1)) {
      this.parent = this.namespace.addFolder(this.parent, { browseName });
    }
    this.build();
  }

  /** Creates the instances, with new node IDs if there were some before. */
  build() {
    // Deleting a node deletes its components, which must not reach the types' methods.
    for (const [owner, reference] of this.#shared.splice(0)) owner.removeReference(reference);
    if (this.#root) this.namespace.deleteNode(this.#root);
    this.#handlers.clear();
    const root = this.namespace.addObject({ organizedBy: this.parent, browseName: this.names.root.at(-1) });
    this.#root = root;
    this.#handlers.set(root, (name, session) => this.command(name, undefined, session));
    for (const name of ROOT_VARIABLES) this.#addVariable(root, name);
    for (const name of ROOT_METHODS) this.#addMethod(root, name);
    for (const [item, file] of this.files) this.#addItem(root, item, file);
  }

  show(name, value, itemName) {
    const variable = this.#variables.get(`${itemName}/${name}`);
    variable.setValueFromSource(this.#variant(name, value), StatusCodes.Good, this.#now());
  }

  #now() {
    if (this.quirks.has("frozen-clock")) return this.#started;
    // Left to the stack otherwise, whose clock has picoseconds.
    return this.quirks.has("skewed-clock") ? new Date(Date.now() + FIGURES.skewMs) : undefined;
  }

  #variant(name, value) {
    if (name in ENUMERATIONS) {
      const dataType = this.quirks.has("enum-as-uint32") ? DataType.UInt32 : DataType.Int32;
      return { dataType, value: this.names.number(name, value) };
    }
    return { dataType: typeof value === "boolean" ? DataType.Boolean : DataType.String, value };
  }

  /** Plain names give the type EnumStrings, and numbered ones EnumValues. */
  #addEnumeration(name) {
    const enumeration = ENUMERATIONS[name].map((literal) => {
      const displayName = this.names.of(literal);
      return this.options.renamed ? { displayName, value: this.names.number(name, literal) } : displayName;
    });
    return this.namespace.addEnumerationType({ browseName: `${this.names.of(name)}Enum`, enumeration });
  }

  #addVariable(owner, name, itemName) {
    const variable = this.namespace.addVariable({
      componentOf: owner,
      browseName: this.names.of(name),
      dataType: this.#enumerations[name] ?? (name === "UpdateInitState" ? "Boolean" : "String"),
      accessLevel: "CurrentRead",
      userAccessLevel: "CurrentRead",
      ...(this.quirks.has("slow-sampling") && { minimumSamplingInterval: FIGURES.samplingMs }),
    });
    // The stack would not let the wrong integer type out.
    if (this.quirks.has("enum-as-uint32")) variable.verifyVariantCompatibility = () => {};
    this.#variables.set(`${itemName}/${name}`, variable);
  }

  #addMethod(owner, name) {
    this.#bind(this.namespace.addMethod(owner, { browseName: this.names.of(name) }), name);
  }

  #bind(method, name) {
    method.bindMethod(async (inputs, context) => {
      const handler = this.#handlers.get(context.object);
      if (!handler) return { statusCode: StatusCodes.BadMethodInvalid };
      const result = handler(name, context.session, ...inputs.map((input) => input.value));
      return Array.isArray(result) ? { statusCode: StatusCodes.Good, outputArguments: result } : { statusCode: result };
    });
  }

  #share(owner, method) {
    const reference = { referenceType: "HasComponent", isForward: true, nodeId: method.nodeId };
    owner.addReference(reference);
    this.#shared.push([owner, reference]);
  }

  #addItem(root, item, file) {
    const node = this.namespace.addObject({ componentOf: root, browseName: item.name, typeDefinition: this.itemType });
    this.#handlers.set(node, (name, session) => this.command(name, item, session));
    for (const name of ITEM_VARIABLES) this.#addVariable(node, name, item.name);
    for (const name of ITEM_METHODS[this.options.edition]) {
      if (this.quirks.has("shared-methods")) this.#share(node, this.itemType.getMethodByName(this.names.of(name)));
      else this.#addMethod(node, name);
    }
    this.#addFile(node, file);
  }

  #addFile(owner, file) {
    const minimal = this.quirks.has("minimal-file");
    const node = this.fileType.instantiate({
      componentOf: owner,
      browseName: { name: this.names.of("PreloadFile"), namespaceIndex: this.namespace.index },
      namespace: this.namespace,
    });
    this.#handlers.set(node, (name, ...args) => file[name](...args));

    for (const name of [...FILE_METHODS, ...MORE_FILE_METHODS]) {
      const method = node.getMethodByName(name);
      const wanted = !minimal || FILE_METHODS.includes(name);
      if (wanted && !this.quirks.has("shared-methods")) {
        this.#bind(method, name);
        continue;
      }
      this.namespace.deleteNode(method);
      if (wanted) this.#share(node, this.fileType.getMethodByName(name));
    }

    const properties = {
      Size: () => file.size,
      OpenCount: () => ({ dataType: DataType.UInt16, value: file.openCount }),
      Writable: () => ({ dataType: DataType.Boolean, value: true }),
      UserWritable: () => ({ dataType: DataType.Boolean, value: true }),
    };
    for (const [name, read] of Object.entries(properties)) {
      const property = node.getPropertyByName(name);
      if (minimal) this.namespace.deleteNode(property);
      else property.bindVariable({ get: () => new Variant(read()) }, true);
    }
  }
}

module.exports = { Model };
