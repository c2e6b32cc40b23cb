"""The working behind a finding."""
