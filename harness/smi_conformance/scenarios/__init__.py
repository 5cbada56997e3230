"""From feature files to the scenarios of a run: reading Gherkin, items and histories, and selection."""
