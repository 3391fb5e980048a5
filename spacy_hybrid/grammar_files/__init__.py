"""Finds, reads and checks the files of a grammar folder that several stages share."""
