"""The parts that the suite plays towards a device: the MDM, the diagnostics client and the DCM."""
