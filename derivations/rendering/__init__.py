"""From derivations to documents."""
