"""What an assessor files about the tool: its test specification, its validation and its bill of materials."""
