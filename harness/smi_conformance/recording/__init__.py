"""What was sent and seen, and when. Facts only."""
