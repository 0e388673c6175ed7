"""Work that runs in a process of its own, so that it cannot harm the one that asked for it."""
