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
}
