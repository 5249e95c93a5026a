"""Where the file's nodes and members stand, and which are modelled."""
