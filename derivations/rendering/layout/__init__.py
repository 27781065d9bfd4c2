"""Tables as data, which each format sets in its own way."""
