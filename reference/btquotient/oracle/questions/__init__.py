"""The questions that other programs are asked: their kinds, inputs and answers."""
