"""Fast twins of the exact modules. They share their types, and none of their logic."""
