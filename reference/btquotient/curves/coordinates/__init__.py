"""CM points on the models: a map from the upper half plane to each kind, and its exact values."""
