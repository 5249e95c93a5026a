"""One column or beam as OpenSees commands, for the plug-in and the column exports."""
