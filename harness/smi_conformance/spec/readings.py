"""Where Eu.Doc.120 can be read in more than one way. docs/readings.md gives the reasons."""

READINGS = {
    "R1": "The preload state of an already preloaded item after initialisation",
    "R2": "Whether an item stays ready after an activation or a reboot",
    "R3": "What an attempt to activate rejected data does",
    "R4": "What follows a connection that closes during an update",
    "R5": "The status that answers a refused command",
    "R6": "Whether any action of the MDM restarts Con_tmax_Response_MDM",
    "R7": "The bl4r3 prose on late transmissions and installation time",
    "R8": "Other spellings of names and literals",
    "R9": "Item states before the first initialisation and after a stop or a reboot",
    "R10": "Whether a dropped socket counts as a closed connection",
    "R11": "A safety fault while the device is connecting",
    "R12": "Release for maintenance during an asynchronous preload",
    "R13": "A reset during an asynchronous preload in FALLBACK_MODE",
    "R14": "What carries the start and the end of a preload in bl4r3",
    "R15": "What the version strings show outside the interaction scenarios",
    "R16": "The order and the delay of a transition's effects",
    "R17": "How long verification may take",
    "R18": "Which data an item runs after an aborted activation",
    "R19": "When a call is answered",
}

# For each reading: what the suite accepts, and the Defs and Reqs whose verdicts may depend on it.
ACCEPTED: dict[str, tuple[str, tuple[int, ...]]] = {
    "R1": ("ReadyForPreload, or NotYetPreloadable with a remark.", (48, 157)),
    "R2": ("Either activation state in the next update.", (111, 157, 85, 87, 88, 89)),
    "R3": ("Any reaction, as long as the rejected data never becomes current.", (183, 207)),
    "R4": (
        "The update must end, by the timers at the latest. The device may then count as connected or not.",
        (111, 183),
    ),
    "R5": ("Any status, as long as nothing changes.", (110, 120, 124, 126, 160, 79, 80, 81, 89, 98, 99)),
    "R6": ("Both. The suite sends nothing while it measures that timer.", (111, 75, 222)),
    "R7": ("Only what the state machine says.", (85, 95, 220, 221)),
    "R8": ("Both spellings, in any letter case. The bl4r4 guard of 81 is read as a comparison.", (53, 81)),
    "R9": ("Any states. The version is judged after the reboot.", (111, 68, 87)),
    "R10": ("At once, or when the session times out. 125 is tested with CloseSession.", (125,)),
    "R11": ("Entering Maintenance, with a remark, or not.", (111,)),
    "R12": ("bl4r3 must then allow activation. bl4r4 must refuse it, unless it reports Maintenance.", (111, 81)),
    "R13": ("Either reaction; it is not judged.", (111, 160)),
    "R14": ("Methods of their own, or the file's Open and Close, whichever the device has.", (53, 80, 98)),
    "R15": (
        "A wrong version string fails the interaction scenario that shows it. It fails a Def or Req only as "
        "evidence that the wrong data runs.",
        (46, 47, 48, 50, 87, 88, 183, 208),
    ),
    "R16": ("Any order. Each effect may take deadlines.reaction, and so may a version.", (111, 67, 68, 110, 123, 208)),
    "R17": ("Up to deadlines.verification, also beyond Con_tmax_DataTransmission.", (98, 207, 208)),
    "R18": ("The old data, or with a remark neither the old nor the new.", (85, 89)),
    "R19": ("Before its effects, or once its work is done.", (81, 85, 88, 89, 98)),
}
