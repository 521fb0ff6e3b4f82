"""How sure is it to meet the target, and how far can it be turned down?"""
