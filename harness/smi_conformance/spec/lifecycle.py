"""F_EST_EfeS, the device's life cycle, as far as SMI's preconditions need it.

Eu.Doc.20 defines it. These facts are from the BL4R3 model as compiled in osmhpi/eulynx-codegen.
"""

BOOTING = "BOOTING"
WAITING_FOR_DATA_UPDATE = "WAITING_FOR_DATA_UPDATE"
WAITING_FOR_PDI_OR_MAINTENANCE = "WAITING_FOR_PDI_OR_MAINTENANCE"
WAITING_FOR_PDI = "WAITING_FOR_PDI"
WAITING_FOR_NO_MAINTENANCE_TIMEOUT = "WAITING_FOR_NO_MAINTENANCE_TIMEOUT"
OPERATIONAL = "OPERATIONAL"
FALLBACK_MODE = "FALLBACK_MODE"

WAITING = (WAITING_FOR_DATA_UPDATE, WAITING_FOR_PDI_OR_MAINTENANCE, WAITING_FOR_PDI)

# In the order of the numbers of SDI's OperationStatus.
OPERATION_STATUS = (
    "UNKNOWN",
    BOOTING,
    WAITING_FOR_PDI_OR_MAINTENANCE,
    WAITING_FOR_PDI,
    WAITING_FOR_DATA_UPDATE,
    WAITING_FOR_NO_MAINTENANCE_TIMEOUT,
    OPERATIONAL,
    FALLBACK_MODE,
)
STATES = (*OPERATION_STATUS[1:], "NO_OPERATING_VOLTAGE")

READY = "EST_Ready_For_Maintenance"
STOP = "Data_Update_Stop"
FINISHED = "Data_Update_Finished"
COMMANDED_MAINTENANCE = "MDM_Commanded_Maintenance"
TRIGGERED_RESET = "MDM_Triggered_Reset"
REBOOT_REQUIRED = "Reboot_Required"

_ROWS: tuple[tuple[tuple[str, ...], str, str, str | None], ...] = (
    ((BOOTING,), "booted", WAITING_FOR_DATA_UPDATE, READY),
    ((WAITING_FOR_DATA_UPDATE,), FINISHED, WAITING_FOR_PDI_OR_MAINTENANCE, None),
    ((WAITING_FOR_PDI_OR_MAINTENANCE,), COMMANDED_MAINTENANCE, WAITING_FOR_DATA_UPDATE, READY),
    ((WAITING_FOR_PDI_OR_MAINTENANCE,), "start-pdi", WAITING_FOR_PDI, None),
    ((WAITING_FOR_PDI_OR_MAINTENANCE, WAITING_FOR_PDI), "connect-pdi", OPERATIONAL, None),
    ((WAITING_FOR_PDI, OPERATIONAL), "close-pdi", WAITING_FOR_PDI_OR_MAINTENANCE, None),
    ((WAITING_FOR_PDI, OPERATIONAL), "release-pdi", WAITING_FOR_DATA_UPDATE, READY),
    (WAITING, REBOOT_REQUIRED, BOOTING, None),
    (WAITING, "reset", BOOTING, STOP),
    (WAITING, "safety-fault", FALLBACK_MODE, STOP),
    ((OPERATIONAL, FALLBACK_MODE, BOOTING), "reset", BOOTING, None),
    ((OPERATIONAL, BOOTING), "safety-fault", FALLBACK_MODE, None),
    ((FALLBACK_MODE,), TRIGGERED_RESET, BOOTING, None),
    # Power-off sends Data_Update_Stop, but nobody can see what follows from it.
    (STATES, "power-cycle", BOOTING, None),
)

# (state, event) -> (next state, the signal sent to F_SMI_EfeS)
LIFECYCLE = {(state, event): (target, sends) for states, event, target, sends in _ROWS for state in states}

# With Con_MDM_Used false, EST_Ready_For_Maintenance is never sent.
WITHOUT_MDM = {key: row for key, row in LIFECYCLE.items() if row[1] != READY} | {
    (BOOTING, "booted"): (WAITING_FOR_PDI_OR_MAINTENANCE, None),
    (WAITING_FOR_PDI, "release-pdi"): (WAITING_FOR_NO_MAINTENANCE_TIMEOUT, None),
    (OPERATIONAL, "release-pdi"): (WAITING_FOR_NO_MAINTENANCE_TIMEOUT, None),
    (WAITING_FOR_NO_MAINTENANCE_TIMEOUT, "safety-fault"): (FALLBACK_MODE, STOP),
}
