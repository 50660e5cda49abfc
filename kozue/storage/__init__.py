"""What kozue keeps on disk, and how it is written safely."""
