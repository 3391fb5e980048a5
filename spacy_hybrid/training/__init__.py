"""What writes a grammar folder's learnt files."""
