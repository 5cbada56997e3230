"use strict";
// A GenericIOType instance with one channel of each kind, and the bench actions that drive it.

const VALENCE_MS = 600;
// Name, type, ValenceType and DutyRatioFixedConfiguration.
const CHANNELS = [
  ["Key", "LogicalInputChannelSingleChannelType"],
  ["Door", "LogicalInputChannelTwoChannelsType", 1],
  ["Lock", "LogicalInputChannelTwoChannelsType", 2],
  ["Lamp", "LogicalOutputChannelSingleChannelType", undefined, 2],
  ["Relay", "LogicalOutputChannelTwoChannelsType", 1, 4],
];
const STATES = { off: 1, on: 2, flashing: 3 };

function buildDevice(opcua, space, quirks) {
  const { DataType, VariantArrayType } = opcua;
  const own = space.getOwnNamespace();
  const type = (name) =>
    space.getNamespaceArray().map((namespace) => namespace.findObjectType(name)).find(Boolean);
  const set = (node, name, value, dataType = DataType.Int32) => {
    const arrayType = typeof value === "object" ? VariantArrayType.Array : VariantArrayType.Scalar;
    node.getChildByName(name)?.setValueFromSource({ dataType, arrayType, value });
  };

  function show(channel) {
    const unwell = channel.disturbed || channel.failed;
    set(channel.node, "StatusTechnical", unwell ? 3 : 1);
    set(channel.node, "LogicalInputValue", unwell ? 3 : STATES[channel.state]);
    set(channel.node, "LogicalOutputValueCommanded", STATES[channel.state]);
    set(channel.node, "OutputStatus", unwell ? 2 : 1);
    set(channel.node, "IsValenceFailure", channel.failed, DataType.Boolean);
  }

  function addChannel(parent, [name, typeName, valence, duty], index) {
    const supplied = own.addObjectType({ browseName: `Acme${name}Type`, subtypeOf: type(typeName) });
    const optionals = ["StatusTechnicalManufacturerSpecificMessage"];
    const node = supplied.instantiate({ browseName: name, componentOf: parent, optionals });
    set(node, "Index", index + 1);
    set(node, "OperationalIdentifierAdjacentSystem", Buffer.from("LX-12".padEnd(20, "_")), DataType.Byte);
    set(node, "StatusTechnicalManufacturerSpecificMessage", [], DataType.UInt16);
    set(node, "ValenceType", valence);
    set(node, "DutyRatioFixedConfiguration", duty);
    set(node, "FlashingPeriodFixedConfiguration", 2);
    for (const role of valence ? [1, 2] : []) {
      const wire = type("PhysicalChannelConnectionType").instantiate({ browseName: `Wire${role}`, componentOf: node });
      set(wire, "ChannelType", role);
    }
    const channel = { node, valence, state: "off", disturbed: false, failed: false };
    show(channel);
    return [name, channel];
  }

  const station = own.addFolder(space.rootFolder.objects, { browseName: "Station" });
  const root = type("GenericIOType").instantiate({ browseName: "IO1", organizedBy: station, optionals: ["Label"] });
  set(root, "Label", "Cabinet 4", DataType.String);
  if (quirks.has("mirror")) {
    const diagnostics = own.addFolder(station, { browseName: "Diagnostics" });
    const smi = type("SMI_Type").instantiate({ browseName: "SMI", organizedBy: diagnostics });
    type("ConfigurationItemType").instantiate({ browseName: "Firmware", componentOf: smi });
  }
  const wanted = CHANNELS.filter(([, typeName]) => !quirks.has("inputs-only") || typeName.includes("Input"));
  const channels = Object.fromEntries(wanted.map((row, index) => addChannel(root, row, index)));

  const change = (name, state) => show(Object.assign(channels[name], state));
  function disagree(name, broken) {
    clearTimeout(channels[name].timer);
    if (broken) channels[name].timer = setTimeout(change, VALENCE_MS, name, { failed: true });
    change(name, { failed: false });
  }
  const disturb = (name, state) => change(name, { disturbed: state === "on" });
  return {
    "set-input"(name, state, validation) {
      channels[name].state = state;
      disagree(name, validation !== undefined && (state === validation) !== (channels[name].valence === 2));
    },
    "command-output": (name, state) => change(name, { state }),
    "disturb-input": disturb,
    "disturb-output": disturb,
    "break-valence": (name, state) => disagree(name, state === "on"),
  };
}

module.exports = { buildDevice };
