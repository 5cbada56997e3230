"""The DCM of RCA.Doc.74, which distributes Map Data to several subsystems and activates it on all at once."""
