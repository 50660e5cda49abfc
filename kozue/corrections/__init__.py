"""What parsing needs of proofread trees. `kozue.teaching` makes it."""
