"""The VISL and Apertium streams of cohorts."""
