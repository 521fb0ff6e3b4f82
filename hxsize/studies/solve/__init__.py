"""At what value of this input is the target just met?"""
