"""The diagnostics client, which judges a Generic IO device or its NodeSet files."""
