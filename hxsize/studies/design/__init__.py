"""Which standard hairpins should I buy?"""
