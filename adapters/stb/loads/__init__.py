"""The weights and loads of the file's members and floors."""
