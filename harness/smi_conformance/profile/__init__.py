"""The supplier's declaration and the bench's settings."""
