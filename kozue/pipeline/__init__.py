"""The way of a sentence from text to trees."""
