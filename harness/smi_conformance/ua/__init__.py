"""OPC UA on asyncua. Knows no railway."""
