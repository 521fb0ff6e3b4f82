"""What do my measurements say about it?"""
