"""The ways to give a fluid: by name, by its properties, by an oil's data sheet, or as a mixture."""
