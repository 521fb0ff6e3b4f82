"""What is read off each form of stream: one a module."""
