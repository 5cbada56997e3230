"""Statuses of OPC UA (Part 4, 7.39) under which a variable says nothing of the device. Matched as prefixes."""

# The server has lost touch with what stands behind it.
OUT_OF_TOUCH = ("BadNoCommunication", "BadNotConnected")
IN_DOUBT = ("Uncertain", *OUT_OF_TOUCH)
NO_VALUE_YET = ("BadWaitingForInitialData", "BadNoData", "BadNoValue", "BadDataUnavailable", "BadOutOfService")
