"""The catalogue of Eu.Doc.120. The titles are this project's words."""

from dataclasses import replace

from smi_conformance.spec.catalogue import Requirement

NOTES = ("The SMI browse names are the profile's, or this project's defaults; they are not from Eu.Doc.76.",)


def smi_id(number: int) -> str:
    return f"Eu.Gen-SMI.{number}"


_SCENARIOS = {
    43: "SD 1.1.1: the device opens the SMI connection",
    44: "SD 1.1.2: the MDM opens the SMI connection",
    46: "SD 1.2.1: data is loaded and activated in maintenance",
    47: "SD 1.2.2: data is only preloaded in maintenance",
    48: "SD 1.2.3: preloaded data is activated in maintenance",
    50: "SD 1.3.1: data is preloaded outside maintenance",
    178: "SD 1.4.1: the MDM resets a device in FALLBACK_MODE",
    180: "SD 1.5.1: the MDM sends a released device into maintenance",
}
_BEHAVIOUR = {
    113: "The device starts without an SMI connection",
    116: "Without a connection it reports no maintenance and no initialisation",
    115: "Ready for maintenance and unconnected, it starts to connect",
    120: "Registration outside maintenance establishes the connection",
    159: "It connects by OPC UA reverse connect",
    109: "It stops waiting for the MDM after Con_tmax_SMI_Connection",
    110: "Registration while it is connecting starts maintenance",
    123: "Ready for maintenance and connected, it starts maintenance",
    124: "An asynchronous preload starts an update without maintenance",
    125: "Closing the session ends the SMI connection",
    126: "The MDM can command maintenance of a released device",
    160: "The MDM can reset a connected device in FALLBACK_MODE",
    71: "Every update begins with initialisation",
    157: "Initialisation sets each item's preload and activation state",
    73: "The end of initialisation is reported",
    75: "The update ends when the MDM is silent for Con_tmax_Response_MDM",
    79: "The update ends when the MDM says so",
    80: "The MDM can start to preload an item",
    81: "The MDM can activate an item, in maintenance only",
    96: "An item reports that it is being preloaded",
    95: "A transfer is aborted after Con_tmax_DataTransmission",
    99: "The MDM can abort a transfer",
    98: "The end of a transfer triggers verification",
    207: "Data that fails verification aborts the preload",
    208: "Data that passes verification is ready for activation",
    86: "An item reports that it is being activated",
    85: "An installation is aborted after Con_tmax_DataInstallation",
    89: "The MDM can abort an installation",
    88: "An installation that needs no reboot completes",
    87: "An installation that needs a reboot restarts the device",
    83: "After one item the device waits for the MDM again",
    67: "The end of an update is reported and the connection stays",
    68: "A fault of the device stops the update",
}
_REQS = {
    53: "The device offers the ports of F_SMI_EfeS",
    111: "The device follows the state machine of F_SMI_EfeS",
    182: "Preloaded data is checked for integrity and authenticity",
    183: "Data that fails the check is never activated",
    220: "Con_tmax_DataInstallation: 30 to 300 s in steps of 30 s, default 60 s",
    221: "Con_tmax_DataTransmission: 60 to 1800 s in steps of 60 s, default 300 s",
    222: "Con_tmax_Response_MDM: 1 to 30 s in steps of 1 s, default 10 s",
    223: "Con_tmax_SMI_Connection: 1 to 60 s in steps of 1 s, default 20 s",
}
_DEAD = {
    118: ("Connect after operation", "Its trigger is port T12, which the block does not have."),
    119: ("Connect while initialising", "Its trigger is port T18, which the block does not have."),
    122: ("Connect again when connected", "It has no trigger and the diagram does not draw it."),
    77: ("Finish after an update was performed", "Nothing sets its guard, and the block has no port T14."),
    76: ("Entry of MDM_INTERACTION_FOR_ITEM_i", "The entry action is empty."),
}
_STATES = {
    112: ("Initial0", (113,)),
    114: ("NO_SMI_CONNECTION", (116, 115, 120)),
    121: ("SMI_CONNECTION_ESTABLISHED", (123, 124, 125, 126, 160)),
    108: ("ESTABLISH_SMI_CONNECTION", (159, 109, 110)),
    66: ("DATA_UPDATE", (71, 67, 68)),
    70: ("Initial1", (71,)),
    72: ("INITIALIZATION", (157, 73)),
    74: ("MDM_INTERACTION_FOR_ITEM_i", (75, 79, 80, 81)),
    69: ("Final0", (67,)),
    82: ("UPDATE_ITEM_i", (83,)),
    84: ("ACTIVATING", (86, 85, 87, 88, 89)),
    94: ("PRELOADING", (96, 95, 98, 99)),
    91: ("Final1", (83,)),
    206: ("the junction after verification", (207, 208)),
}
_PORTS = {
    54: ("cOp1_init prepares the state machine", (113,)),
    131: ("T1 takes the end of maintenance", (79,)),
    133: ("T2 takes the start of a preload", (80,)),
    138: ("T3 takes the end of a preload", (98,)),
    139: ("T4 takes the activation of an item", (81,)),
    140: ("T5 takes the end of an installation", (88,)),
    141: ("T6 takes the MDM's abort", (99, 89)),
    130: ("T19 takes the start of an asynchronous preload", (124,)),
    132: ("T23 takes the closing of the connection", (125,)),
    134: ("T30 takes the MDM's reset", (160,)),
    135: ("T32 takes the end of registration", (110, 120)),
    137: ("T36 takes the command for maintenance", (126,)),
    57: ("D25 holds Con_tmax_DataTransmission", (95,)),
    58: ("D26 holds Con_tmax_DataInstallation", (85,)),
    59: ("D28 says whether an item needs a reboot", (87, 88)),
    60: ("D2 holds Con_tmax_Response_MDM", (75,)),
    62: ("D3 holds Con_tmax_SMI_Connection", (109,)),
    56: ("D22 says whether an item can be activated", (157, 208)),
    129: ("T17 starts the reverse connect", (159,)),
    136: ("D33 shows that initialisation is done", (73, 67)),
    63: ("D8 shows the preload state", (157, 96, 207, 208)),
    64: ("D9 shows the activation state", (157, 208, 86, 88)),
    55: ("D10 shows the operation state", (116, 110, 123)),
    127: ("p3inout exchanges signals with F_EST_EfeS", (115, 123, 126, 160, 109, 67, 68, 87)),
    168: ("d52 holds the state of F_EST_EfeS", (81,)),
}


def _ids(numbers: tuple[int, ...]) -> tuple[str, ...]:
    return tuple(map(smi_id, numbers))


def _catalogue() -> tuple[Requirement, ...]:
    rows = {
        **{n: Requirement(smi_id(n), "scenario", title) for n, title in _SCENARIOS.items()},
        **{n: Requirement(smi_id(n), "req", title) for n, title in _REQS.items()},
        **{n: Requirement(smi_id(n), "transition", title) for n, title in _BEHAVIOUR.items()},
        **{
            n: Requirement(smi_id(n), "transition", title, not_applicable=f"Dead Def. {why}")
            for n, (title, why) in _DEAD.items()
        },
        **{n: Requirement(smi_id(n), "state", f"State {name}", shown_by=_ids(by)) for n, (name, by) in _STATES.items()},
        **{n: Requirement(smi_id(n), "port", title, shown_by=_ids(by)) for n, (title, by) in _PORTS.items()},
    }
    rows[111] = replace(rows[111], shown_by=_ids(tuple(_BEHAVIOUR)))
    rows[87] = replace(
        rows[87], unseen="That UpdateInitState becomes false, and maintenance ends, may be lost in the reboot."
    )
    rows[68] = replace(rows[68], unseen="Its Data_Update_Finished cannot be seen: FALLBACK_MODE does not take it.")
    rows[168] = replace(rows[168], editions=("bl4r3",))
    for number in (50, 124, 130):
        rows[number] = replace(rows[number], package="preloading")
    return tuple(rows.values())


REQUIREMENTS = _catalogue()
