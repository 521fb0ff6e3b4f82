"""The edge at which typed quantities become SI numbers, and SI numbers become text."""
