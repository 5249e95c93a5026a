"""OpenSees models as lists of commands, and the readers that run or export them."""
