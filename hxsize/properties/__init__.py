"""Fluids as fast tables of temperature. Only `library` imports CoolProp."""
