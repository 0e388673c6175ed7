"""What a hunt does unless it is told otherwise."""

COUNT = 100
SEED = 0
SHRINK = 3000
"""The most questions that are asked to shrink one failure."""
SHRINK_SECONDS = 120
"""How long that may take, unless the caller has chosen the number of questions."""
TIMEOUT = 20
"""The seconds that one answer may take, the start of the program included."""
