"""Readers and writers. A format's `load` takes lines and yields documents; its `dump` does the reverse."""
