"""Tools for grammar writers: the picture, the reasons, the checks and the page."""
