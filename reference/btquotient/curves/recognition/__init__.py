"""From p-adic values to a model: coordinates, relations and twists."""
