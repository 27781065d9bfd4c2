"""The web page. Only `pasapas serve` imports it."""
