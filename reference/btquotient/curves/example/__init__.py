"""The paper's own route to X₀^106(1)."""
