"""The sentences and checks of the sdi_io suite."""
