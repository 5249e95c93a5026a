"""The rules on elastic forces, which first_stage.py calls. A miss is NG."""
