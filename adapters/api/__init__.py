"""One module for each verb of the library."""
