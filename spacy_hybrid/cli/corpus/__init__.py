"""Parses a corpus into shards, on a Dask cluster."""
