"""The reference field element, as seen over SMI."""
