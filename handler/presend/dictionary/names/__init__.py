"""The parts that `display_names` reads a name with."""
