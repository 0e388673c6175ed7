"""Putting another program under the questions: running it, judging it, and hunting for its bugs."""
