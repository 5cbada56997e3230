"""Reference subsystems for RCA.Doc.74: an APS, a PE and any number of others."""
