"""The colours of the page and the figures. They differ in lightness too, for grey print."""

INK = "#1c2733"
MUTED = "#5d6b7a"
RULE = "#dde3ea"
GREY = "#aab3bd"
BLUE = "#2b6cb0"
PALE_BLUE = "#9dbfe0"
ORANGE = "#cc4e12"
PALE_ORANGE = "#f3c3a6"
RED = "#b3142b"
GREEN = "#24794f"
PALE_GREEN = "#a9d4bd"
PURPLE = "#7b3fa0"

SERIES = (BLUE, ORANGE, GREEN, PURPLE, MUTED)
