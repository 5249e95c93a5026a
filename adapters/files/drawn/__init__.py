"""Tables as they are drawn, turned into plain records: one for each member, with a cell for each field."""
