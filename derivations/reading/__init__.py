"""From what users type and save to the model."""
