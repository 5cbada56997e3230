"""The reference Generic IO device."""
