"""How numbers, names and users' text are written: in messages, terminals and documents."""
