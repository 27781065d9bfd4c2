"""One folder per family, one file per method; the registry finds them by their `METHOD`."""
