"""The two Earley engines, and what is read from their charts."""
