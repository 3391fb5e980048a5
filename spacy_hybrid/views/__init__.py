"""The objects that users read an analysis through."""
