"""The engine that applies a grammar to cohorts."""
