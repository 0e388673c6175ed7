"""Our results as the objects of other systems, and as LaTeX. No text is ever evaluated."""
