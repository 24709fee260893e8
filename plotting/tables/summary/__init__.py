"""What the boxes of the summary sheet say. Each is a `Card`, which the sheet rules and places."""
