"""The table of stages, their runner, and the reader of running text."""
