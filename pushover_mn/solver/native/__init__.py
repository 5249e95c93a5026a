"""The native engine, which pushes without OpenSees."""
