"""Doing things to a device as its MDM, diagnostics client or DCM, and recording them. Decides no verdict."""
