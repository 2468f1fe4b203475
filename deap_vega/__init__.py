"""Multi-mode project scheduling by virus coevolution."""
