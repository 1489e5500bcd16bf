"""Whether communities are real: chance, stability, other methods and known answers."""
