"""From profile, feature and recording to verdicts. Pure: no clock, socket, bench or asyncua."""
